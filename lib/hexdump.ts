import { asBuffer, toByteString } from './bytes.ts';
import { hex } from './numbers.ts';

const LINE_BYTES = 16;

/** Lines as `md` shows them: the address, little-endian values of `width` bytes, and the bytes as text. */
export function hexdump(address: number, bytes: Uint8Array, width = 1): string {
  const columns = (LINE_BYTES / width) * (2 * width + 1);
  let text = '';
  for (let offset = 0; offset < bytes.length; offset += LINE_BYTES) {
    const line = asBuffer(bytes.subarray(offset, offset + LINE_BYTES));
    let values = '';
    for (let at = 0; at < line.length; at += width) {
      const highestFirst = Buffer.from(line.subarray(at, at + width)).reverse();
      values += ` ${highestFirst.toString('hex')}`;
    }
    text += `${hex(address + offset, 8)}:${values.padEnd(columns)}  ${toByteString(line).replace(/[^ -~]/g, '.')}\n`;
  }
  return text;
}
