import { asBuffer } from '../../../lib/bytes.ts';
import type { Field } from '../../../lib/record.ts';
import { MAC_SIZE, type Mac } from '../address.ts';

/** An Ethernet address. */
export function mac48(offset: number): Field<Mac> {
  return {
    offset,
    size: MAC_SIZE,
    read: (record, start = 0) => asBuffer(record).readUIntBE(start + offset, MAC_SIZE),
    write: (record, mac, start = 0) => asBuffer(record).writeUIntBE(mac, start + offset, MAC_SIZE),
  };
}
