// Joins what tsc declared for one module, and only the types that it reaches, into a single file.
// TypeScript 7 has no API for the usual bundlers to call, but its output is regular: a statement starts a line.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { spellOutOptions } from './option-types.js';

const COMMENTS_AND_STRINGS = /\/\*[\s\S]*?\*\/|'[^'\n]*'|"[^"\n]*"/g;
const STATEMENT = /^(?:\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)?[a-z].*(?:\n[ }].*)*/gm;
const DECLARATION = /^(?:export )?(?:declare )?(?:interface|type|class|function|const) (\w+)/m;
const LIST = /^(import|export) (?:type )?\{ (.*) \} from '(.*)';$/;

function parse(file) {
  const names = new Map();
  for (const [text] of spellOutOptions(readFileSync(file, 'utf8')).matchAll(STATEMENT)) {
    const [, , list, from] = LIST.exec(text) ?? [];
    const target = from?.startsWith('.') ? resolve(dirname(file), from.replace(/\.[tj]s$/, '.d.ts')) : undefined;
    for (const name of list?.match(/(type )?\w+/g) ?? []) names.set(name.replace(/^type /, ''), { from, target });
    if (!list && DECLARATION.test(text)) names.set(DECLARATION.exec(text)[1], { text });
  }
  return names;
}

function bundleTypes(entry) {
  const declared = new Map();
  const visit = (file, name) => {
    const { text, from, target } = parse(file).get(name) ?? {};
    if (from && !target) throw new Error(`the public API must not use ${name} from ${from}`);
    if (target) return visit(target, name);
    if (!text || declared.get(name)?.file === file) return;
    if (declared.has(name)) throw new Error(`the public API has two things called ${name}`);
    declared.set(name, { file, text: text.replace(/^export (declare )?|^declare /m, 'declare ') });
    const code = text.replace(COMMENTS_AND_STRINGS, '');
    for (const [word] of code.matchAll(/\b[A-Z]\w*/g)) visit(file, word);
  };
  const exported = [...parse(entry).keys()].sort();
  for (const name of exported) visit(entry, name);
  const texts = [...declared].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, { text }]) => text);
  return `${texts.join('\n\n')}\n\nexport {\n${exported.map((name) => `    ${name},\n`).join('')}};\n`;
}

/** The declarations of src/index.ts. They need no other file, not even Node's types. */
export function publicTypes() {
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), 'sandboard-'));
  try {
    const flags = ['--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly', '--outDir', folder];
    execFileSync(join(cwd, 'node_modules/.bin/tsc'), flags, { cwd, stdio: 'inherit' });
    return bundleTypes(join(folder, 'src/index.d.ts'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
