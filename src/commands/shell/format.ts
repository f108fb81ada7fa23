import type { ByteString } from '../../../lib/bytes.ts';
import { parseValue } from '../memory/access.ts';

export function format(template: ByteString, values: readonly ByteString[]): ByteString {
  let at = 0;
  return template.replace(/%(0?)(\d{0,3})(.)/g, (_, zero, width, type) => {
    if (type === '%') return '%';
    const value = values[at++] ?? '';
    const text = type === 's' ? value : parseValue(value).toString(type === 'x' ? 16 : type === 'o' ? 8 : 10);
    return text.padStart(Number(width), zero ? '0' : ' ');
  });
}
