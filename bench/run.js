import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { compareCommands } from './commands.js';
import { measureGrowth } from './growth.js';
import { measureLibrary } from './library.js';

const PARTS = { commands: compareCommands, library: measureLibrary, growth: measureGrowth };
const USAGE = `Usage: npm run bench -- [--peer 'COMMAND'] [--runs N] [${Object.keys(PARTS).join('] [')}]`;

const folder = mkdtempSync(join(tmpdir(), 'sandboard-bench-'));
try {
  const options = { peer: { type: 'string' }, runs: { type: 'string', default: '5' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const runs = Number(values.runs);
  if (!(runs >= 1) || positionals.some((name) => !Object.hasOwn(PARTS, name))) throw new Error(USAGE);
  // npm runs scripts in the package's folder, and the boards run in the scratch folder.
  const absolute = (word) => (word.includes('/') ? resolve(process.env.INIT_CWD ?? '.', word) : word);
  const peer = values.peer?.split(/\s+/).map(absolute);
  for (const name of positionals.length ? positionals : Object.keys(PARTS)) await PARTS[name](folder, { peer, runs });
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
