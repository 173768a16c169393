// The plugin's window. Names from the file or the server are only ever set as text.
import type { Group, Mark, Request, Server, State } from '../messages';
import { ask, differences } from './server';

const byId = <T extends HTMLElement>(id: string) => document.getElementById(id) as T;
const [url, headers, target] = [byId<HTMLInputElement>('url'), byId<HTMLTextAreaElement>('headers'), byId<HTMLSelectElement>('target')];
const server = (): Server => ({ url: url.value.trim(), headers: headers.value });

/** The plugin answers in order, so each answer is for the oldest request. */
const waiting: ((state: State) => void)[] = [];
function send(request: Request): Promise<State> {
  // With the id, Figma hands the message to this plugin alone.
  parent.postMessage({ pluginMessage: request, pluginId: 'huelint' }, '*');
  return new Promise((resolve) => waiting.push(resolve));
}
window.onmessage = ({ data }: MessageEvent<{ pluginMessage?: State }>) => data?.pluginMessage && waiting.shift()?.(data.pluginMessage);

function say(notice: string, lines: string[] = []): void {
  byId('notice').textContent = notice;
  byId('lines').replaceChildren(...lines.map((line) => Object.assign(document.createElement('li'), { textContent: line })));
}

function row({ id, label, mark }: Group): HTMLElement {
  const select = document.createElement('select');
  select.append(new Option('not published', ''), ...['light', 'dark', 'shared'].map((name) => new Option(name, name, false, name === mark)));
  select.onchange = async () => showTargets(await send({ kind: 'mark', id, mark: (select.value || undefined) as Mark | undefined }));
  const made = document.createElement('label');
  made.append(label, select);
  return made;
}

function showTargets({ groups, skipped }: State): void {
  const themes = groups.filter(({ mark }) => mark === 'light' || mark === 'dark');
  target.replaceChildren(...themes.map(({ id, label }) => new Option(label, id, false, id === target.value)));
  say(skipped.length ? 'Left out:' : '', skipped);
}

function onClick(id: string, work: () => Promise<void>): void {
  const button = byId<HTMLButtonElement>(id);
  button.onclick = async () => {
    button.disabled = true;
    await work().catch((error: Error) => say(error.message));
    button.disabled = false;
  };
}

for (const scope of ['selection', 'page'] as const) {
  onClick(scope, async () => say((await send({ kind: 'switch', id: target.value, scope })).notice));
}
onClick('compare', async () => {
  const { theme } = await send({ kind: 'server', server: server() });
  const lines = differences(await ask(server()), theme);
  say(lines.length ? 'Publishing would:' : 'The server has this theme.', lines);
});
onClick('publish', async () => {
  const { theme, skipped } = await send({ kind: 'server', server: server() });
  // An empty document would take every colour away from the site.
  if (!Object.values(theme).some(({ list }) => list.length)) throw new Error('Mark a group that has colours first.');
  await ask(server(), theme);
  say(skipped.length ? 'Published, without:' : 'Published.', skipped);
});

void send({ kind: 'load' }).then((state) => {
  [url.value, headers.value] = [state.server.url, state.server.headers];
  byId('groups').replaceChildren(...(state.groups.length ? state.groups.map(row) : ['This file has no folders of paint styles and no variables.']));
  showTargets(state);
});
