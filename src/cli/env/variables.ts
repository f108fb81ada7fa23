import { type ByteString, decodeUtf8, encodeUtf8, toBytes } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import type { Entry } from '../../env/format.ts';
import { showHex } from '../../env/scan/diagnosis.ts';
import type { StoredEnvironment } from '../../env/scan/stored.ts';
import type { EnvTable } from '../../env/table.ts';
import type { Variable } from '../../profile/profile.ts';
import { EXIT, tell } from '../exit.ts';
import { type Choice, HostImage } from './image.ts';
import { type Output, printResult } from './output.ts';

type Flags = Choice & Output;

interface Change {
  readonly name: ByteString;
  readonly before: ByteString | undefined;
  readonly after: ByteString | undefined;
}

export async function printVariables(path: string, names: readonly string[], flags: Flags): Promise<number> {
  const table = (await new HostImage(path).environment(flags)).variables();
  const missing = names.filter((name) => table.find(encodeUtf8(name)) === undefined);
  const variables = names.length ? names.map(encodeUtf8).flatMap((name) => lookUp(table, name)) : table.sorted();
  const text = variables.map(([name, value]) => `${name}=${value}\n`).join('');
  await printResult(flags, Object.fromEntries(variables.map((variable) => variable.map(decodeUtf8))), toBytes(text));
  for (const name of missing) tell(`"${name}" is not defined`);
  return missing.length ? EXIT.failure : EXIT.success;
}

function lookUp(table: EnvTable, name: ByteString): Variable[] {
  const value = table.find(name);
  return value === undefined ? [] : [[name, value]];
}

export async function setVariables(path: string, words: readonly string[], flags: Flags): Promise<number> {
  const entries = parseAssignments(words.map(encodeUtf8));
  const image = new HostImage(path, 'update');
  const stored = await image.environment(flags);
  const table = stored.variables();
  for (const [name, value] of entries) {
    if (value) table.enter(name, value);
    else table.delete(name);
  }
  const changes = compare(stored.variables(), table);
  const offset = changes.length ? save(image, stored, table) : null;
  await printResult(flags, { ...summarize(changes), offset }, new Uint8Array());
  return EXIT.success;
}

/** Returns the offset of the new copy. */
function save(image: HostImage, stored: StoredEnvironment, table: EnvTable): number {
  const { size, header, offsets } = stored.placement;
  const offset = attempt(() => stored.save(table, (at, bytes) => image.write(at, bytes)));
  if (offset instanceof BoardError) {
    if (offset.code !== 'ENOMEM') throw offset;
    throw new BoardError(`the variables do not fit in ${showHex(size)} bytes; ${image.path} is unchanged`);
  }
  if (header === 'flagged' && offsets.length === 1) {
    tell('only one copy was found, so it was replaced in place; --env-config says where the other belongs');
  }
  return offset;
}

/** `name value...` as setenv takes them, or any number of `name=value`. */
function parseAssignments(words: readonly ByteString[]): Entry[] {
  const [first = '', ...others] = words;
  const entries = first.includes('=') ? words.map(splitAssignment) : [[first, others.join(' ')] as const];
  // A board would read such a name as a comment, or as another name.
  const bad = entries.find(([name]) => /^([ \t#]|$)/.test(name));
  if (bad) throw new BoardError(`'${decodeUtf8(bad[0])}' cannot be the name of a variable`);
  return entries;
}

function splitAssignment(word: ByteString): Entry {
  const equals = word.indexOf('=');
  if (equals < 0) throw new BoardError(`expected name=value, not '${decodeUtf8(word)}'`);
  return [word.slice(0, equals), word.slice(equals + 1)];
}

/** With one image, what its last save changed. */
export async function diffVariables(path: string, otherPath: string | undefined, flags: Flags): Promise<number> {
  const stored = await new HostImage(path).environment(flags);
  const other = otherPath === undefined ? undefined : await new HostImage(otherPath).environment(flags);
  const before = other ? stored.variables() : stored.olderVariables();
  if (!before) throw new BoardError(`${path} has only one good copy: name a second image to compare it with`);
  const changes = compare(before, (other ?? stored).variables());
  const line = (sign: string, name: ByteString, value: ByteString | undefined): ByteString =>
    value === undefined ? '' : `${sign}${name}=${value.replaceAll('\n', `\n${sign}`)}\n`;
  const text = changes.map(({ name, before, after }) => line('-', name, before) + line('+', name, after)).join('');
  await printResult(flags, summarize(changes), toBytes(text));
  return changes.length ? EXIT.failure : EXIT.success;
}

function compare(old: EnvTable, current: EnvTable): Change[] {
  const names = [...new Set([...old.matching(''), ...current.matching('')])].sort();
  return names
    .map((name) => ({ name, before: old.find(name), after: current.find(name) }))
    .filter(({ before, after }) => before !== after);
}

function summarize(changes: readonly Change[]) {
  const added: [string, string][] = [];
  const removed: [string, string][] = [];
  const changed: [string, { from: string; to: string }][] = [];
  for (const change of changes) {
    const name = decodeUtf8(change.name);
    const from = decodeUtf8(change.before ?? '');
    const to = decodeUtf8(change.after ?? '');
    if (from && to) changed.push([name, { from, to }]);
    else if (from) removed.push([name, from]);
    else if (to) added.push([name, to]);
  }
  return {
    added: Object.fromEntries(added),
    removed: Object.fromEntries(removed),
    changed: Object.fromEntries(changed),
  };
}
