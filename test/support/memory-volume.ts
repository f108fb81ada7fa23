import { BoardError } from '../../lib/errors.ts';

/** A `Volume` over `bytes`, which it changes in place. `log` lists its transfers. */
export function memoryVolume(bytes, { readOnly = false } = {}) {
  const log = [];
  const access = (operation, offset, length) => {
    if (offset < 0 || offset + length > bytes.length) throw new BoardError('access past the end of the volume', 'EIO');
    log.push({ operation, offset, length });
  };
  return {
    size: bytes.length,
    blockSize: 512,
    readOnly,
    log,
    read(offset, into) {
      access('read', offset, into.length);
      into.set(bytes.subarray(offset, offset + into.length));
    },
    write(offset, data) {
      if (readOnly) throw new BoardError('the volume is read-only', 'EROFS');
      access('write', offset, data.length);
      bytes.set(data, offset);
    },
    flush: () => access('flush', 0, 0),
  };
}
