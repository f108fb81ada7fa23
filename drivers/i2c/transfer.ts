import { toHex } from '../../lib/bytes.ts';
import { defineTopic } from '../../lib/events.ts';
import { hex } from '../../lib/numbers.ts';

/** Everything between a start and a stop condition. The bytes belong to the sender: copy them to keep them. */
export interface I2cTransfer {
  readonly bus: number;
  readonly address: number;
  /** The name of the node at that address, if the tree has one. */
  readonly device: string | undefined;
  readonly acknowledged: boolean;
  readonly sent: Uint8Array;
  readonly received: Uint8Array;
  /** How many of the bytes sent select a register or an offset. */
  readonly offsetLength: number;
}

export const I2C_TRANSFER = defineTopic<I2cTransfer>('i2c');

const BYTES_SHOWN = 8;

function preview(bytes: Uint8Array): string {
  const shown = toHex(bytes.subarray(0, BYTES_SHOWN), ' ');
  return bytes.length > BYTES_SHOWN ? `${shown} ... (${bytes.length} bytes)` : shown;
}

function describeAction({ acknowledged, sent, received, offsetLength }: I2cTransfer): string {
  if (!acknowledged) return 'no acknowledge';
  const offset = toHex(sent.subarray(0, offsetLength));
  const data = sent.subarray(offsetLength);
  const at = offset && ` ${offset}`;
  if (received.length) return `read${at}: ${preview(received)}`;
  if (data.length) return `write${at}: ${preview(data)}`;
  return offset ? `seek${at}` : 'probe';
}

/** One line, such as `i2c0 rtc@43 write 50: de ad`. */
export function describeI2cTransfer(transfer: I2cTransfer): string {
  return `i2c${transfer.bus} ${transfer.device ?? hex(transfer.address, 2)} ${describeAction(transfer)}`;
}
