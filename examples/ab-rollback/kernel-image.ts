import { crc32 } from 'node:zlib';

const LOAD_ADDRESS = 0x2000000;

/** What `mkimage -A arm64 -O linux -T kernel -C none` would make of a kernel that is only `text`, in whole blocks. */
export function kernelImage(text: string): Buffer {
  const image = Buffer.alloc(4096, text).fill(0, 0, 64);
  const data = image.subarray(64);
  image.writeUInt32BE(0x27051956, 0);
  image.writeUInt32BE(data.length, 12);
  image.writeUInt32BE(LOAD_ADDRESS, 16);
  image.writeUInt32BE(LOAD_ADDRESS, 20);
  image.writeUInt32BE(crc32(data), 24);
  image.set([5, 22, 2, 0], 28);
  image.writeUInt32BE(crc32(image.subarray(0, 64)), 4);
  return image;
}
