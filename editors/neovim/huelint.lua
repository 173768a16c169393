-- Put this file in ~/.config/nvim/plugin/. It needs Neovim 0.7 or later, and no plugin.
local filetypes = {
  'css', 'postcss', 'scss', 'sass', 'less', 'stylus', 'html', 'vue', 'svelte', 'astro',
  'javascript', 'javascriptreact', 'typescript', 'typescriptreact',
}

---@type integer?
local client

vim.api.nvim_create_autocmd('FileType', {
  group = vim.api.nvim_create_augroup('huelint', {}),
  pattern = filetypes,
  callback = function(event)
    local command = vim.g.huelint_path or 'huelint'
    if vim.fn.executable(command) == 0 then
      return
    end
    -- One server does for every project: it finds each file's config itself.
    local config = { name = 'huelint', cmd = { command, 'lsp' }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(config)
    else
      client = client and vim.lsp.get_client_by_id(client) and client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
