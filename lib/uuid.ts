import { toHex } from './bytes.ts';

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** Sixteen bytes in the order in which they are written, as ext4 stores them. */
export function formatUuid(bytes: Uint8Array): string {
  return toHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** Sixteen bytes with the first three fields little-endian, as GPT and UEFI store them. */
export function formatGuid(bytes: Uint8Array): string {
  return formatUuid(swapFields(bytes));
}

export function parseGuid(text: string): Uint8Array | undefined {
  return UUID.test(text) ? swapFields(Buffer.from(text.replaceAll('-', ''), 'hex')) : undefined;
}

function swapFields(bytes: Uint8Array): Uint8Array {
  const swapped = Buffer.from(bytes);
  swapped.subarray(0, 4).swap32();
  swapped.subarray(4, 8).swap16();
  return swapped;
}
