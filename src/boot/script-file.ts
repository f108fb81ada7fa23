import { Ram } from '../../drivers/ram.ts';
import { DtNode } from '../../dts/node.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { decodeTextFile } from '../../lib/text-file.ts';
import { formatAt } from './image/reference.ts';
import { readScript } from './script-image.ts';

/** Lets a header that is cut short fail its own checks. */
const SLACK = 64;

/** The script in a file that the user names: plain text, a script image, or a FIT's default script. */
export function scriptFromFile(bytes: Uint8Array, name: string): ByteString {
  const memory = new Ram([{ address: 0, size: bytes.length + SLACK }]);
  memory.write(0, bytes);
  if (!formatAt(memory, 0)) return decodeTextFile(bytes, name);
  const withoutKeys = { tree: new DtNode(), console: { print: () => undefined } };
  const script = attempt(() => readScript(memory, { address: 0 }, withoutKeys));
  if (script instanceof BoardError) throw new BoardError(`${name} is not a usable script image: ${script.message}`);
  return script.text;
}
