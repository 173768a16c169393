// Reads from and publishes to the theme's server.
import type { Server, ThemeDocument } from '../messages';

function headersOf(text: string): Headers {
  const headers = new Headers();
  text.split('\n').forEach((line, index) => {
    if (!line.trim()) return;
    const [, name = '', value = ''] = /^([^:]+):(.*)$/.exec(line.trim()) ?? [];
    try {
      headers.append(name.trim(), value.trim());
    } catch {
      // The browser's own message would show the secret.
      throw new Error(`Line ${index + 1} of the headers is not "Name: value".`);
    }
  });
  return headers;
}

/** Without a document to post, gives the one that the server has. */
export async function ask({ url, headers: written }: Server, posted?: ThemeDocument): Promise<unknown> {
  if (!/^https?:\/\/./i.test(url)) throw new Error("Give the server's URL, beginning with https://.");
  const headers = headersOf(written);
  if (posted) headers.set('Content-Type', 'application/json');
  // A redirect could take the headers to another host.
  const options: RequestInit = { headers, redirect: 'error', cache: 'no-store', signal: AbortSignal.timeout(20_000) };
  const response = await fetch(url, posted ? { ...options, method: 'POST', body: JSON.stringify(posted) } : options).catch(() => {
    throw new Error('The server cannot be reached. It has to allow requests from any origin (CORS), and must not redirect.');
  });
  if (response.status === 404 && !posted) return {};
  const body = await response.json().catch(() => undefined);
  // Themeizer's servers also report a failure inside a reply of 200.
  const status = response.ok && typeof body?.status === 'number' ? body.status : response.status;
  if (status >= 400) throw new Error(`The server answered ${status}. Check the URL and the headers.`);
  if (!posted && (typeof body !== 'object' || !body)) throw new Error("The server's answer is no theme.");
  return body;
}

function flatten(theme: unknown): Map<string, string> {
  const values = new Map<string, string>();
  for (const [group, content] of Object.entries(theme as Partial<ThemeDocument>)) {
    if (!Array.isArray(content?.list)) continue;
    values.set(group, content.type);
    for (const entry of content.list) values.set(`${group}/${entry?.name}`, `${entry?.type === 'solid' ? '' : `${entry?.type} `}${entry?.value}`);
  }
  return values;
}

/** What publishing would change, one line for each. */
export function differences(published: unknown, own: ThemeDocument): string[] {
  const [before, after] = [flatten(published), flatten(own)];
  const lines: string[] = [];
  for (const name of new Set([...after.keys(), ...before.keys()])) {
    const [old, now] = [before.get(name), after.get(name)];
    if (old === undefined) lines.push(`Add ${name}: ${now}`);
    else if (now === undefined) lines.push(`Remove ${name}`);
    else if (String(old).replace(/\s/g, '') !== now.replace(/\s/g, '')) lines.push(`Change ${name}: ${old} → ${now}`);
  }
  return lines;
}
