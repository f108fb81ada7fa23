import { isBlob } from '../../dts/blob.ts';
import { ExpressionReader } from '../../dts/compiler/expression.ts';
import { IncludeSearch, type ReadFile } from '../../dts/compiler/includes.ts';
import { preprocess } from '../../dts/compiler/preprocessor.ts';
import { Scanner } from '../../dts/compiler/scanner.ts';
import { type MappedText, SourceFile } from '../../dts/compiler/source-map.ts';
import { type ByteString, toBytes } from '../../lib/bytes.ts';
import { decodeTextFile } from '../../lib/text-file.ts';
import { EXPOID_BASE_ID } from './model.ts';

/** Names, and the text that each stands for in a layout. */
export type Defines = Map<string, ByteString>;

const baseDefines = (): Defines => new Map([['EXPOID_BASE_ID', String(EXPOID_BASE_ID)]]);

const NAME = /\b[A-Za-z_]\w*/g;
const DEFINE = /^[ \t]*#[ \t]*define[ \t]+([A-Za-z_]\w*)(?![\w(])/gm;
const ENUM = /\benum\b[\w\s]{0,200}\{([^}]*)(\}?)/dg;
const COMMENT = /\/\*.*?(?:\*\/|$)/gs;
const ENUMERATOR = /^\s*([A-Za-z_]\w*)\s*(?:=(.*))?$/s;

/** The IDs that a C header declares, in enums and with `#define`. Errors read `file:line:column: cause`. */
export function readIds(bytes: Uint8Array, file: string, read: ReadFile): Defines {
  const header = decodeTextFile(bytes, file);
  // The preprocessor expands the bare name and leaves the quoted one, which tells what each macro came to be.
  const questions = Array.from(header.matchAll(DEFINE), ([, name]) => `\n@"${name}" ${name}`).join('');
  // Headers that are not at hand, such as U-Boot's expo.h, declare no IDs of the layout.
  const search = new IncludeSearch(file, (path) => read(path) ?? new Uint8Array());
  const source = preprocess(new SourceFile(file, `${header}\n${questions}`), search, baseDefines());
  const defines = baseDefines();
  for (const [name, value] of readEnums(source)) defines.set(name, value);
  for (const [, name = '', value = ''] of source.text.matchAll(/^@"(\w+)" (.*)/gm)) {
    if (value.trim() !== name) defines.set(name, /^\s*-/.test(value) ? `(${value})` : value);
  }
  return defines;
}

/** The IDs of a layout that has its enum in a comment, as in U-Boot's manual. The comment's end also ends the enum. */
export function readCommentedIds(bytes: Uint8Array, file: string): Defines {
  if (isBlob(bytes)) return baseDefines();
  const text = decodeTextFile(bytes, file);
  for (const comment of text.matchAll(COMMENT)) {
    const bare = comment[0].replace(/^(\/\*)|^[ \t]*\*(?!\/)/gm, blanked);
    const start = bare.search(/^[ \t]*enum\s*\{/m);
    if (start < 0) continue;
    const declaration = bare.slice(start).replace(/(\}.*|\*\/)$/s, '}');
    return readIds(toBytes(blanked(text.slice(0, comment.index + start)) + declaration), file, () => undefined);
  }
  return baseDefines();
}

/** Keeps the lines and columns of what follows. */
const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');

function readEnums(source: MappedText): Defines {
  const values: Defines = new Map();
  for (const match of source.text.matchAll(ENUM)) {
    const [, body = '', closed] = match;
    if (!closed) throw source.error(match.index, 'this enum has no end');
    let position = match.indices?.[1]?.[0] ?? 0;
    let next = 0n;
    for (const entry of body.split(',')) {
      const start = position + entry.length - entry.trimStart().length;
      position += entry.length + 1;
      if (entry.trim() === '') continue;
      const [, name, expression] = ENUMERATOR.exec(entry) ?? [];
      if (!name) throw source.error(start, 'expected NAME or NAME = value, and then a comma');
      if (values.has(name)) throw source.error(start, `${name} is repeated`);
      if (expression !== undefined) {
        const numeric = expression.replace(NAME, (word) => values.get(word) ?? word);
        const scanner = new Scanner(numeric, (_, cause) => source.error(start, cause));
        next = new ExpressionReader(scanner, true).expression();
        if (!scanner.atEnd) throw scanner.unexpected('a comma');
      }
      values.set(name, next < 0n ? `(${next})` : String(next));
      next++;
    }
  }
  return values;
}

/** Lets a layout `#include` a header with an enum, which is no devicetree syntax, by turning it into macros. */
export function withEnums(read: ReadFile): ReadFile {
  return (path) => {
    const bytes = read(path);
    if (!bytes || !path.endsWith('.h') || !/\benum\b/.test(decodeTextFile(bytes, path))) return bytes;
    return toBytes(Array.from(readIds(bytes, path, read), ([name, value]) => `#define ${name} ${value}\n`).join(''));
  };
}
