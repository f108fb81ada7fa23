// `sandbox lint`: finds the traps in boot scripts without running them. It uses the shell's own parser, and words its
// findings as `--warn` does (shell/traps.ts). This file reads the input; start at linter.ts, which walks a script.
// flow.ts follows which variables are set, numbers.ts which are hexadecimal, and erases.ts what flash is erased.
import { type ByteString, toByteString, toBytes } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { Warning } from '../../../lib/events.ts';
import { decodeTextFile } from '../../../lib/text-file.ts';
import { Rig } from '../../api/rig.ts';
import type { BoardOptions } from '../../board/options/index.ts';
import { startUp } from '../../board/start-up.ts';
import { scriptFromFile } from '../../boot/script-file.ts';
import { parseVariables } from '../../env/format.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { LimitReached } from '../../shell/limits.ts';
import { scriptWithCr, scriptWithMark } from '../../shell/traps.ts';
import { type Finding, Linter } from './linter.ts';

export interface LintedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The file of that name in the same folder, if there is one. */
  beside?(name: ByteString): Uint8Array | undefined;
}

const IMPORTED_NAME = /(\.(txt|env)|-env)$/i;
const ONLY_VARIABLES = /^[^\s=]+=|^\s*(#|$)/;
/** The magic numbers of a legacy image and of a FIT. */
const IMAGE_MAGIC = /^(\x27\x05\x19\x56|\xd0\x0d\xfe\xed)/;
const WIDE_OR_MARKED = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/;

/** A board whose commands and environment the scripts are checked against. It runs nothing and writes no file. */
export async function startBoard(options: BoardOptions, folder: string): Promise<Firmware> {
  const { firmware } = Rig.create({ ...options, snapshot: true }, folder);
  await startUp(firmware, { quiet: true });
  return firmware;
}

/** The traps in a script, a script image or a file for `env import`, on the board that `firmware` describes. */
export function lintFile(firmware: Firmware, file: LintedFile): Finding[] {
  const { name: origin, bytes } = file;
  const decoded = scriptFromFile(bytes, origin);
  const raw = toByteString(bytes);
  // An image's script comes back as it is, where plain text has been cleaned up.
  const plain = !IMAGE_MAGIC.test(raw);
  const text = plain ? decoded : decodeTextFile(toBytes(decoded), origin);
  const imported = plain && IMPORTED_NAME.test(origin) && holdsVariables(text);
  const linter = new Linter(firmware);
  const traces = editorTraces(plain ? raw : decoded, imported ? importTraces('the file') : SCRIPT_TRACES);
  linter.findings.push(...traces.map((trace) => ({ ...trace, origin })));
  watchImports(linter, file);
  return findingsOf(linter, origin, () => {
    if (imported) storeVariables(linter, origin, text);
    else linter.script({ origin, firstLine: 1, text });
  });
}

/** The traps in the scripts that the board's own environment holds. */
export function lintEnvironment(firmware: Firmware): Finding[] {
  const linter = new Linter(firmware);
  return findingsOf(linter, 'the environment', () => {
    for (const [name, text] of firmware.env.variables()) linter.store(name, { origin: name, firstLine: 1, text });
  });
}

function findingsOf(linter: Linter, name: string, walk: () => void): Finding[] {
  try {
    walk();
    linter.finish();
  } catch (thrown) {
    throw thrown instanceof LimitReached ? new BoardError(`${name}: ${thrown.message}`, 'E2BIG') : thrown;
  }
  const unique = new Map(linter.findings.map((found) => [`${found.origin}:${found.line}:${found.message}`, found]));
  return [...unique.values()].sort(byPlace);
}

function byPlace(a: Finding, b: Finding): number {
  if (a.origin === b.origin) return a.line - b.line;
  return a.origin < b.origin ? -1 : 1;
}

const joinedLines = (text: ByteString): ByteString[] => text.split(/(?<!\\)\n/);

function holdsVariables(text: ByteString): boolean {
  return joinedLines(text).every((line) => ONLY_VARIABLES.test(line));
}

function storeVariables(linter: Linter, origin: string, contents: ByteString): void {
  let firstLine = 1;
  for (const line of joinedLines(contents)) {
    for (const [name, text = ''] of parseVariables(line, '\n')) linter.store(name, { origin, firstLine, text });
    firstLine += line.split('\n').length;
  }
}

interface Traces {
  readonly mark: Warning;
  readonly cr: Warning | undefined;
}

const SCRIPT_TRACES: Traces = { mark: scriptWithMark, cr: scriptWithCr };

const importTraces = (subject: string): Traces => ({
  mark: {
    rule: 'import-bom',
    message: `${subject} begins with a byte-order mark, which env import takes for part of the first name`,
    fix: 'save it as UTF-8 without a byte-order mark',
  },
  cr: {
    rule: 'import-crlf',
    message: `${subject} has CR line ends, so after env import each value keeps a CR`,
    fix: 'save it with LF line ends, or add -r to env import',
  },
});

function editorTraces(raw: ByteString, { mark, cr }: Traces): (Warning & { line: number })[] {
  const found: (Warning & { line: number })[] = [];
  if (WIDE_OR_MARKED.test(raw)) found.push({ ...mark, line: 1 });
  const firstCr = raw.indexOf('\r');
  if (cr && firstCr >= 0) found.push({ ...cr, line: raw.slice(0, firstCr).split('\n').length });
  return found;
}

/** Looks at a file that the script loads and then imports, if it lies beside the script. */
function watchImports(linter: Linter, file: LintedFile): void {
  let loaded: ByteString | undefined;
  linter.onCommand = ({ name = '', args }, report) => {
    if (/^(fat|ext[24]|sqfs)?load$/.test(name)) {
      const [_interface, _device, _address, path] = args;
      const tail = path?.parts.at(-1);
      loaded = typeof tail === 'string' ? tail.split('/').at(-1) : undefined;
    }
    if (name !== 'env import' || !loaded) return;
    // Words with references are not known, so the command's own reading of its flags cannot be used.
    const flags = args.map(({ literal = '' }) => (literal[0] === '-' ? literal : '')).join('');
    const isBinary = /[bc]/.test(flags);
    const bytes = isBinary ? undefined : file.beside?.(loaded);
    if (!bytes) return;
    const { mark, cr } = importTraces(loaded);
    const traces = { mark, cr: flags.includes('r') ? undefined : cr };
    for (const trace of editorTraces(toByteString(bytes), traces)) report(trace);
  };
}
