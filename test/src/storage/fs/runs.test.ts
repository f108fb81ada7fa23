import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../../lib/random.ts';
import { openRuns } from '../../../../src/storage/fs/runs.ts';
import { memoryVolume } from '../../../support/memory-volume.ts';

const disk = new Random(1).bytes(64);

test('any range reads its runs, and zeros between them', () => {
  const piece = fc.record({ gap: fc.nat(3), volumeOffset: fc.nat(56), length: fc.nat(8) });
  fc.assert(
    fc.property(fc.array(piece), fc.nat(), fc.nat(), (pieces, from, count) => {
      const whole = [];
      const runs = pieces.map(({ gap, volumeOffset, length }) => {
        const fileOffset = whole.push(...new Uint8Array(gap));
        whole.push(...disk.subarray(volumeOffset, volumeOffset + length));
        return { fileOffset, volumeOffset, length };
      });
      const size = whole.push(0, 0);
      const offset = from % size;
      const into = new Uint8Array(count % (size - offset + 1)).fill(0xaa);
      openRuns(memoryVolume(disk), size, runs).read(offset, into);
      expect([...into]).toEqual(whole.slice(offset, offset + into.length));
    }),
  );
});

test('runs that touch are one transfer', () => {
  const volume = memoryVolume(disk);
  const runs = [0, 8, 16].map((fileOffset) => ({ fileOffset, volumeOffset: fileOffset + 4, length: 8 }));
  openRuns(volume, 24, runs).read(1, new Uint8Array(22));
  expect(volume.log).toEqual([{ operation: 'read', offset: 5, length: 22 }]);
});
