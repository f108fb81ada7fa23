/**
 * A partition or a whole disk, addressed in bytes. An access past its end throws a `BoardError`.
 * Each call is one transfer on the device, so read a run of blocks in one call; a write that is not
 * aligned to `blockSize` costs a read of the blocks at its edges.
 */
export interface Volume {
  readonly size: number;
  readonly blockSize: number;
  readonly readOnly: boolean;
  read(offset: number, into: Uint8Array): void;
  write(offset: number, data: Uint8Array): void;
  /** Earlier writes reach the medium before later ones. Between flushes a power cut may keep any of them. */
  flush(): void;
}

export function readVolume(volume: Volume, offset: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  volume.read(offset, bytes);
  return bytes;
}
