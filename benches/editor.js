// Times the language server from an edit to its diagnostics.
import { spawn } from 'node:child_process';
import { pathToFileURL } from 'node:url';

/** @param {string} binary @param {string} file @param {string} text @param {number} edits */
export async function editLatencies(binary, file, text, edits) {
  const server = spawn(binary, ['lsp'], { stdio: ['pipe', 'pipe', 'inherit'] });
  /** @param {object} message */
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const chunks = server.stdout[Symbol.asyncIterator]();
  let buffered = Buffer.alloc(0);
  const receive = async () => {
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(buffered.toString('latin1', 0, 40));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (header && buffered.length >= end) {
        const message = JSON.parse(buffered.toString('utf8', header[0].length, end));
        buffered = buffered.subarray(end);
        return message;
      }
      buffered = Buffer.concat([buffered, (await chunks.next()).value]);
    }
  };

  const uri = pathToFileURL(file).href;
  send({ id: 1, method: 'initialize', params: { capabilities: {} } });
  await receive();
  send({ method: 'initialized', params: {} });
  send({ method: 'textDocument/didOpen', params: { textDocument: { uri, languageId: 'css', version: 0, text } } });
  const { diagnostics } = (await receive()).params;
  if (!diagnostics?.length) throw new Error('the server reported nothing');

  const start = { line: 0, character: 0 };
  const seconds = [];
  for (let version = 1; version <= edits; version++) {
    const before = performance.now();
    send({ method: 'textDocument/didChange', params: { textDocument: { uri, version }, contentChanges: [{ range: { start, end: start }, text: ' ' }] } });
    while ((await receive()).params.version !== version);
    seconds.push((performance.now() - before) / 1000);
  }
  server.kill();
  return { seconds, diagnostics: diagnostics.length };
}
