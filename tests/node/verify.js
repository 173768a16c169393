// For the tests of `theme verify`, which starts a browser of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import path from 'node:path';
import { after } from 'node:test';
import { binary } from './support.js';

export const LIGHT = '--text: #1b1f24; --page: #ffffff; --panel: #f3f4f6; --link: #2457d6';
export const DARK = 'color-scheme: dark; --text: #e6edf3; --page: #12161c; --panel: #1e242c; --link: #88aaff';
export const BASE = 'body { color: var(--text); background: var(--page) } a { color: var(--link) }';
export const themeFiles = { 'huelint.json': '{ "tokens": "theme.css" }', 'theme.css': `:root { ${LIGHT} }\n.dark { ${DARK} }\n${BASE}` };

export const page = (body) => `<!doctype html><meta charset=utf-8><link rel=stylesheet href=/theme.css>\n${body}`;

/** Starts the command. It must not block, since this process may be the page's server. */
export function start(folder, flags, env = {}, { offline = true } = {}) {
  const browser = process.env.CHROMIUM ? ['--browser', process.env.CHROMIUM] : [];
  const child = spawn(binary, ['theme', 'verify', ...(offline ? ['--offline'] : []), ...browser, ...flags], { cwd: folder.root, env: { ...process.env, ...env } });
  const result = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].setEncoding('utf8').on('data', (text) => (result[stream] += text));
  return { child, done: once(child, 'close').then(([status, signal]) => ({ ...result, status, signal })) };
}

export const verify = (folder, flags, env) => start(folder, flags, env).done;

/** Each finding's message by its place, such as `site.css:3`. */
export async function findings(folder, flags) {
  const run = await verify(folder, ['-f', 'json', ...flags]);
  if (run.status !== 0 && run.status !== 2) throw new Error(run.stderr);
  const found = JSON.parse(run.stdout).flatMap(({ source, warnings }) =>
    warnings.map(({ line, text }) => [`${path.relative(folder.root, path.resolve(folder.root, source))}:${line}`, text]));
  return Object.fromEntries(found);
}

/** The places of the lines that hold the word FAULT. */
export const marked = (files) => Object.entries(files)
  .flatMap(([name, text]) => text.split('\n').flatMap((line, index) => (line.includes('FAULT') ? [`${name}:${index + 1}`] : [])))
  .sort();

/** A server on loopback that keeps the requests that it gets. */
export async function serve(answer) {
  const requests = [];
  const server = http.createServer((request, response) => {
    requests.push(request);
    answer(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  after(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

/** Answers from files, by their names. */
export const from = (files) => (request, response) => {
  const name = request.url.slice(1).split('?')[0] || 'index.html';
  response.writeHead(name in files ? 200 : 404, { 'content-type': name.endsWith('.css') ? 'text/css' : 'text/html' });
  response.end(files[name]);
};
