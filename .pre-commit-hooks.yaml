- id: huelint
  name: huelint
  description: Report literal colours that should be the theme's variables.
  entry: huelint check
  language: rust
  files: '(?i)\.(css|pcss|postcss|scss|sass|less|styl|stylus|vue|svelte|astro|html?|[cm]?[jt]s|[jt]sx|erb|ejs|[hl]?eex|php|phtml|twig|jinja2?|j2|njk|liquid|hbs|handlebars|mustache|gohtml|(go)?tmpl|tpl|cshtml|razor)$'
  exclude: '(?i)\.min\.(css|js)$'
  # huelint is parallel itself, and so loads the theme once.
  require_serial: true

- id: huelint-fix
  name: huelint --fix
  description: Rewrite literal colours to the theme's variables where that is safe.
  entry: huelint check --fix
  language: rust
  files: '(?i)\.(css|pcss|postcss|scss|sass|less|styl|stylus|vue|svelte|astro|html?|[cm]?[jt]s|[jt]sx|erb|ejs|[hl]?eex|php|phtml|twig|jinja2?|j2|njk|liquid|hbs|handlebars|mustache|gohtml|(go)?tmpl|tpl|cshtml|razor)$'
  exclude: '(?i)\.min\.(css|js)$'
  require_serial: true
