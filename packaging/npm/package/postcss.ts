// The PostCSS plugin, for `import`.
import type { PluginCreator } from 'postcss';
import type { PostcssOptions } from './compiled.js';
import plugin from './postcss.cjs';

export type { PostcssOptions };

const huelint: PluginCreator<PostcssOptions> = plugin;
export default huelint;
