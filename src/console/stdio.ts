import type { Hardware } from '../../drivers/model/driver.ts';
import type { ByteString } from '../../lib/bytes.ts';

/** A name that `stdin`, `stdout` and `stderr` can hold, besides `serial`. */
export interface StdioDevice {
  readonly name: string;
  present(hardware: Hardware): boolean;
  write?(hardware: Hardware, text: ByteString): void;
  /** What was typed since the last call. */
  poll?(hardware: Hardware): ByteString;
}

const nullDevice: StdioDevice = { name: 'nulldev', present: () => true, write() {}, poll: () => '' };

export const STDIO_DEVICES: readonly StdioDevice[] = [nullDevice];
