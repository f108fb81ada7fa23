import { type Code, flipBit } from './code.ts';

const ADDRESS_BITS = 11;
/** The two low bits of the last check byte carry nothing. */
const UNUSED_BITS = 2;

/** Bit n is the parity of the nibble n. */
const NIBBLE_PARITIES = 0x6996;

function parity(byte: number): number {
  return (NIBBLE_PARITIES >> ((byte ^ (byte >> 4)) & 0xf)) & 1;
}

/**
 * The SmartMedia code, in the byte order of Linux and U-Boot. For each bit of a data bit's address there are two
 * parities: of the half of the data where it is 1, and of the other. One flip changes one of each pair.
 */
export const HAMMING: Code = {
  stepSize: 256,
  checkBytes: 3,
  strength: 1,

  encode(data) {
    let columns = 0;
    let lines = 0;
    for (let index = 0; index < data.length; index++) {
      const byte = data[index] ?? 0;
      columns ^= byte;
      // The index counts if the byte's parity is odd. A mask is faster here than a branch.
      lines ^= index & -parity(byte);
    }
    const ones = (lines << 3) | (parity(columns & 0xf0) << 2) | (parity(columns & 0xcc) << 1) | parity(columns & 0xaa);
    const zeros = parity(columns) ? ~ones : ones;
    let pairs = 0;
    for (let bit = ADDRESS_BITS - 1; bit >= 0; bit--) {
      pairs = (pairs << 2) | (((ones >> bit) & 1) << 1) | ((zeros >> bit) & 1);
    }
    const check = ~(pairs << UNUSED_BITS);
    return Uint8Array.of(check >> 16, check >> 8, check);
  },

  correct(data, [high = 0, middle = 0, low = 0]) {
    const changed = (high << 16) | (middle << 8) | low;
    if (changed === 0) return 0;
    // If a single check bit differs, it is that bit which flipped, and the data is good.
    if ((changed & (changed - 1)) === 0) return 1;
    let address = 0;
    for (let bit = 0; bit < ADDRESS_BITS; bit++) {
      const pair = (changed >> (UNUSED_BITS + 2 * bit)) & 0b11;
      if (pair === 0b00 || pair === 0b11) return undefined;
      address |= (pair >> 1) << bit;
    }
    flipBit(data, address >> 3, address & 7);
    return 1;
  },
};
