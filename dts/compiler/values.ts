import { constants } from 'node:buffer';
import { type ByteString, decodeUtf8, toByteString } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';
import { ExpressionReader } from './expression.ts';
import type { IncludeSearch } from './includes.ts';
import type { Scanner } from './scanner.ts';
import type { MappedText } from './source-map.ts';
import type { ValuePart } from './source-tree.ts';

const REFERENCE = /&(?:[A-Za-z_]\w*|\{[\w,.+*#?@/-]+\})/y;
const BYTE = /[0-9a-fA-F]{2}/y;

export function bigEndian(value: bigint, bits: number): ByteString {
  return Buffer.from(hex(BigInt.asUintN(bits, value), bits / 4), 'hex').toString('latin1');
}

/** Reads what stands between a property's `=` and its `;`. */
export class ValueReader {
  readonly numbers: ExpressionReader;

  constructor(
    private readonly scanner: Scanner,
    private readonly source: MappedText,
    private readonly search: IncludeSearch,
  ) {
    this.numbers = new ExpressionReader(scanner);
  }

  value(): ValuePart[] {
    const { scanner } = this;
    const parts: ValuePart[] = [];
    do {
      scanner.labels();
      const { position } = scanner;
      if (scanner.sees('"')) parts.push(`${scanner.quoted('"')}\0`);
      else if (scanner.sees('<')) this.#cells(32, parts);
      else if (scanner.accept('/bits/')) this.#cells(this.#cellWidth(), parts);
      else if (scanner.accept('[')) parts.push(this.#bytes());
      else if (scanner.sees('&')) parts.push({ as: 'path', target: this.reference(), position });
      else if (scanner.accept('/incbin/')) parts.push(this.#binaryFile(position));
      else throw scanner.unexpected('a value: "text", <cells>, [bytes] or &label');
      scanner.labels();
    } while (scanner.accept(','));
    return parts;
  }

  /** The label or path of `&label` or `&{/path}`. */
  reference(): ByteString {
    const token = this.scanner.match(REFERENCE);
    if (!token) throw this.scanner.unexpected('&label or &{/path}');
    return token[1] === '{' ? token.slice(2, -1) : token.slice(1);
  }

  #cellWidth(): number {
    const { position } = this.scanner;
    const bits = Number(this.numbers.primary());
    if (![8, 16, 32, 64].includes(bits)) throw this.scanner.error(position, '/bits/ must be 8, 16, 32 or 64');
    return bits;
  }

  #cells(bits: number, parts: ValuePart[]): void {
    const { scanner } = this;
    scanner.expect('<');
    for (scanner.labels(); !scanner.accept('>'); scanner.labels()) {
      const { position } = scanner;
      if (scanner.sees('&')) {
        if (bits !== 32) throw scanner.error(position, 'a reference needs 32-bit cells');
        parts.push({ as: 'phandle', target: this.reference(), position });
        continue;
      }
      const value = this.numbers.primary("a number, a reference or '>'");
      const excess = BigInt.asIntN(64, value) >> BigInt(bits);
      if (excess !== 0n && excess !== -1n) {
        throw scanner.error(position, `0x${hex(value)} does not fit in ${bits} bits`);
      }
      parts.push(bigEndian(value, bits));
    }
  }

  #bytes(): ByteString {
    const { scanner } = this;
    let bytes = '';
    for (scanner.labels(); !scanner.accept(']'); scanner.labels()) {
      const digits = scanner.match(BYTE);
      if (!digits) throw scanner.unexpected("two hexadecimal digits or ']'");
      bytes += String.fromCharCode(Number.parseInt(digits, 16));
    }
    return bytes;
  }

  #binaryFile(position: number): ByteString {
    const { scanner } = this;
    scanner.expect('(');
    const name = scanner.quoted('"');
    let start = 0;
    let length = Number.POSITIVE_INFINITY;
    if (scanner.accept(',')) {
      start = Number(this.numbers.primary());
      scanner.expect(',');
      length = Number(this.numbers.primary());
    }
    scanner.expect(')');
    const found = attempt(() => this.search.open(name, this.source.fileAt(position).path));
    if (found instanceof BoardError) throw scanner.error(position, found.message);
    const bytes = found.bytes.subarray(start, start + length);
    if (bytes.length > constants.MAX_STRING_LENGTH) throw scanner.error(position, `${decodeUtf8(name)} is too large`);
    return toByteString(bytes);
  }
}
