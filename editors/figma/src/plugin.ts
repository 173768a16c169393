// Answers each request of the window with the state to show.
import { themeDocument } from './document';
import { setMark, sources } from './groups';
import type { Host } from './host';
import type { Request, Server, State } from './messages';
import { switchTheme } from './switch';

/** The URL and the headers may be secrets, so the file holds only the key under which this computer keeps them. */
function storageKey(host: Host): string {
  if (!host.root.getPluginData('key')) host.root.setPluginData('key', Math.random().toString(36).slice(2));
  return `server:${host.root.getPluginData('key')}`;
}

async function act(host: Host, request: Request): Promise<string> {
  if (request.kind === 'mark') setMark(host, request.id, request.mark);
  if (request.kind === 'server') await host.clientStorage.setAsync(storageKey(host), request.server);
  if (request.kind !== 'switch') return '';
  const all = await sources(host);
  const target = all.find(({ id }) => id === request.id);
  const roots = request.scope === 'page' ? [host.currentPage] : host.currentPage.selection;
  if (!target) return 'Mark a group as light or dark first.';
  if (!roots.length) return 'Select some layers first.';
  return `Changes made: ${await switchTheme(roots, all, target)}.`;
}

export async function answer(host: Host, request: Request): Promise<State> {
  const notice = await act(host, request).catch((error: unknown) => `Figma refused: ${error instanceof Error ? error.message : error}`);
  const all = await sources(host);
  const key = host.root.getPluginData('key');
  const server: Server = (key && (await host.clientStorage.getAsync(`server:${key}`))) || { url: '', headers: '' };
  return { groups: all.map(({ id, label, mark }) => ({ id, label, mark })), ...(await themeDocument(host, all)), server, notice };
}
