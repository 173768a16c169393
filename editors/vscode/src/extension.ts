import { commands, type ExtensionContext, window, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { findBinary } from './binary';

const LANGUAGES = [
  'css', 'postcss', 'scss', 'sass', 'less', 'stylus', 'html', 'vue', 'svelte', 'astro',
  'javascript', 'javascriptreact', 'typescript', 'typescriptreact',
];

let client: LanguageClient | undefined;

async function restart(): Promise<void> {
  await deactivate();
  if (!workspace.isTrusted) return;
  const folders = (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const setting = workspace.getConfiguration('huelint').get('path', '');
  const command = findBinary(setting, folders);
  if (!command) {
    const where = setting ? 'where the huelint.path setting points' : 'in node_modules or on PATH';
    void window.showWarningMessage(`huelint was not found ${where}. Install it, or set huelint.path.`);
    return;
  }
  const documentSelector = LANGUAGES.flatMap((language) => [{ language, scheme: 'file' }, { language, scheme: 'untitled' }]);
  client = new LanguageClient('huelint', { command, args: ['lsp'] }, { documentSelector });
  await client.start();
}

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand('huelint.restart', restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('huelint.path') && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) await stopping.stop();
}
