// The PostCSS plugin. It is CommonJS, since Next.js's webpack and postcss-loader `require` plugins by name.
import type { Plugin } from 'postcss' with { 'resolution-mode': 'import' };
import type { PostcssOptions } from './compiled.js' with { 'resolution-mode': 'import' };

function huelint(options: PostcssOptions = {}): Plugin {
  return {
    postcssPlugin: 'huelint',
    async OnceExit(root, helpers) {
      const { fixCompiled } = await import('./compiled.js');
      await fixCompiled(root, helpers, options);
    },
  };
}
huelint.postcss = true as const;
// For `require('huelint/postcss').default`.
huelint.default = huelint;

export = huelint;
