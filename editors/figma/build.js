// Figma wants one script for the document, and one page that holds its own script.
import fs from 'node:fs';
import { buildSync } from 'esbuild';

buildSync({ entryPoints: ['src/main.ts'], outfile: 'out/main.js', bundle: true, target: 'es2017' });
const [script] = buildSync({ entryPoints: ['src/ui/ui.ts'], bundle: true, write: false }).outputFiles;
fs.writeFileSync('out/ui.html', fs.readFileSync('src/ui/ui.html', 'utf8').replace('/* script */', () => script.text));
