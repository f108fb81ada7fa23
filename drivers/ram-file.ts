import { ftruncateSync, writeSync } from 'node:fs';
import { isFilledWith } from '../lib/bytes.ts';
import { BoardError } from '../lib/errors.ts';
import { formatSize } from '../lib/numbers.ts';
import { ImageFile } from '../state/image-file.ts';
import { PAGE_SIZE } from '../state/page-table.ts';
import { replaceFile } from '../state/replace-file.ts';
import type { Ram } from './ram.ts';

// A memory file is a raw dump of the banks, one after another, with holes where RAM is zero.

export function readRamFile(ram: Ram, path: string): void {
  const file = new ImageFile(path, path, 0, 'read');
  try {
    if (file.length > ram.size) {
      throw new BoardError(
        `${path} holds ${formatSize(file.length)}, but the board has ${formatSize(ram.size)} of RAM`,
      );
    }
    const buffer = new Uint8Array(PAGE_SIZE);
    let bankOffset = 0;
    for (const { address, size } of ram.banks) {
      for (let done = 0; done < size && bankOffset + done < file.length; done += PAGE_SIZE) {
        const page = buffer.subarray(0, size - done);
        file.read(bankOffset + done, page);
        if (!isFilledWith(page, 0)) ram.write(address + done, page);
      }
      bankOffset += size;
    }
  } finally {
    file.close();
  }
}

export function writeRamFile(ram: Ram, path: string): void {
  const offsetOf = (address: number): number =>
    ram.banks.reduce((offset, bank) => offset + Math.min(Math.max(address - bank.address, 0), bank.size), 0);
  replaceFile(path, (descriptor) => {
    ftruncateSync(descriptor, ram.size);
    for (const { address, bytes } of ram.written()) {
      if (isFilledWith(bytes, 0)) continue;
      for (let done = 0; done < bytes.length; ) {
        done += writeSync(descriptor, bytes, done, bytes.length - done, offsetOf(address) + done);
      }
    }
  });
}
