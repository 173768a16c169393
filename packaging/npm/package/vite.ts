// The theme in a Vite app.
import type { Plugin, ViteDevServer } from 'vite';
import { withTheme } from './page.js';
import { scriptFor, type ScriptOptions } from './switch.js';
import { readTheme, VIRTUAL_CSS, type Theme, type ThemeOptions } from './theme.js';

const RESOLVED = `\0${VIRTUAL_CSS}`;
/** What Tailwind makes of a `dark:` class by default. Version 4 may nest the query in the rule. */
const DARK_BY_SYSTEM = /prefers-color-scheme:\s*dark\)\s*\{\s*\.dark\\:|\.dark\\:[^{}]*\{\s*@media\s*\(prefers-color-scheme/;

export interface ViteOptions extends ThemeOptions, ScriptOptions {
  /** False leaves out the script that applies the saved or the system's theme. */
  script?: boolean;
}

export default function huelint({ script = true, ...options }: ViteOptions = {}): Plugin {
  let theme: Theme;
  let timer: NodeJS.Timeout | undefined;
  let isForServer = false;
  /** In a build, the modules and pages that lead to the virtual stylesheet. */
  let importers = new Set<string>();
  let hasPage = false;

  /** A token file that is being edited may not parse, so the last good theme stays. */
  async function update(server: ViteDevServer): Promise<void> {
    try {
      const before = theme.css;
      theme = await readTheme(options);
      server.watcher.add(theme.files);
      if (theme.css === before) return;
      for (const [id, module] of server.moduleGraph.idToModuleMap) {
        if (id.startsWith(RESOLVED)) server.moduleGraph.invalidateModule(module);
      }
      server.ws.send({ type: 'full-reload' });
    } catch (error) {
      server.config.logger.error(error instanceof Error ? error.message : String(error));
    }
  }

  return {
    name: 'huelint',
    async configResolved({ root, build }) {
      isForServer = Boolean(build.ssr);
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
    buildEnd() {
      if (timer) return;
      importers = new Set([...this.getModuleIds()].filter((id) => id.startsWith(RESOLVED)));
      // The loop also visits what it adds.
      for (const id of importers) {
        const module = this.getModuleInfo(id);
        for (const importer of [...(module?.importers ?? []), ...(module?.dynamicImporters ?? [])]) importers.add(importer);
      }
    },
    writeBundle(_, bundle) {
      if (!hasPage && !importers.size && !isForServer && this.environment?.config.consumer !== 'server') {
        this.warn(`this build has no HTML page to put the theme in; import '${VIRTUAL_CSS}' in its entry`);
      }
      const followsSystem = Object.values(bundle).some((file) => file.type === 'asset' && file.fileName.endsWith('.css') && DARK_BY_SYSTEM.test(String(file.source)));
      if (script && hasPage && followsSystem && options.darkSelector !== false) {
        this.warn("Tailwind's dark: classes follow the system, and not setTheme; add `@custom-variant dark (&:where(.dark, .dark *));` to its stylesheet, or in version 3 set darkMode to 'class'");
      }
    },
    closeBundle: () => clearInterval(timer),
    // With `?inline` it gives the CSS as text, for a shadow root.
    resolveId: (id) => (id.split('?')[0] === VIRTUAL_CSS ? `\0${id}` : undefined),
    load: (id) => (id.split('?')[0] === RESOLVED ? theme.css : undefined),
    transformIndexHtml(html, { filename }) {
      hasPage = true;
      return {
        html: withTheme(html, theme.css, importers.has(filename)),
        tags: script ? [{ tag: 'script', children: scriptFor(theme, options), injectTo: 'head' }] : [],
      };
    },
  };
}
