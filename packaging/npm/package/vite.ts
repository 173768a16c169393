// The theme in a Vite app.
import type { Plugin, ViteDevServer } from 'vite';
import { scriptFor } from './switch.js';
import { readTheme, type Theme, type ThemeOptions } from './theme.js';

const MARKER = /<meta\s[^>]*?data-type=["']?themeizer\b[^>]*>/i;
const VIRTUAL = 'virtual:huelint.css';
const RESOLVED = `\0${VIRTUAL}`;

export interface ViteOptions extends ThemeOptions {
  /** False leaves out the script that applies the saved or the system's theme. */
  script?: boolean;
}

export default function huelint({ script = true, ...options }: ViteOptions = {}): Plugin {
  let theme: Theme;
  let timer: NodeJS.Timeout | undefined;

  /** A token file that is being edited may not parse, so the last good theme stays. */
  async function update(server: ViteDevServer): Promise<void> {
    try {
      const before = theme.css;
      theme = await readTheme(options);
      server.watcher.add(theme.files);
      if (theme.css === before) return;
      const module = server.moduleGraph.getModuleById(RESOLVED);
      if (module) server.moduleGraph.invalidateModule(module);
      server.ws.send({ type: 'full-reload' });
    } catch (error) {
      server.config.logger.error(error instanceof Error ? error.message : String(error));
    }
  }

  return {
    name: 'huelint',
    async configResolved({ root }) {
      options.cwd ??= root;
      theme = await readTheme(options);
    },
    async watchChange(file) {
      // In `vite build --watch`. The dev server has its own listener.
      if (!timer && theme.files.includes(file)) theme = await readTheme(options);
    },
    configureServer(server) {
      let updates = Promise.resolve();
      const queue = () => { updates = updates.then(() => update(server)); };
      server.watcher.add(theme.files);
      server.watcher.on('all', (_, file) => theme.files.includes(file) && queue());
      // A server's theme changes without an event.
      timer = setInterval(queue, Math.min(Math.max(theme.revalidateSeconds, 1), 86_400) * 1000).unref();
    },
    buildStart() {
      if (!timer) theme.files.forEach((file) => this.addWatchFile(file));
    },
    closeBundle: () => clearInterval(timer),
    resolveId: (id) => (id === VIRTUAL ? RESOLVED : undefined),
    load: (id) => (id === RESOLVED ? theme.css : undefined),
    transformIndexHtml: (html) => ({
      html: html.replace(MARKER, () => `<style data-type="themeizer">${theme.css}</style>`),
      tags: script ? [{ tag: 'script', children: scriptFor(theme), injectTo: 'head' }] : [],
    }),
  };
}
