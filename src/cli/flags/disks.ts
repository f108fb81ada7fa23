import { MMC_AREAS } from '../../../drivers/block/mmc.ts';
import { BoardError } from '../../../lib/errors.ts';
import type { EmmcImages } from '../../board/options/disks.ts';
import { defineFlags, repeatedFlag } from '../flag-group.ts';

/** The files of a flag, by device number and then by hardware partition. */
function parseDisks(flag: string, values: readonly string[] = []): Map<number, string[]> {
  const disks = new Map<number, string[]>();
  for (const value of values) {
    const [, number, area, file] = /^(\d+)(?:\.([0-2]))?:(.+)$/s.exec(value) ?? [];
    if (!file || (area && flag !== 'emmc')) {
      const forms = flag === 'emmc' ? 'N:FILE, or N.1:FILE and N.2:FILE for the boot partitions' : 'N:FILE';
      throw new BoardError(`--${flag} takes ${forms}, not '${value}'`);
    }
    const files = disks.get(Number(number)) ?? [];
    files[Number(area ?? 0)] = file;
    disks.set(Number(number), files);
  }
  return disks;
}

function plainDisks(flag: string, values: readonly string[] | undefined): Record<number, string> {
  return Object.fromEntries(Array.from(parseDisks(flag, values), ([number, [file = '']]) => [number, file]));
}

export const diskFlags = defineFlags({
  title: 'Disks',
  flags: {
    mmc: repeatedFlag('N:FILE: the image of the SD card in mmc N'),
    emmc: repeatedFlag('N:FILE, N.1:FILE, N.2:FILE: mmc N is an eMMC with this user area or boot partition'),
    host: repeatedFlag('N:FILE: bind an image as host N'),
    sata: repeatedFlag('N:FILE: the image of the disk sata N'),
  },
  options(values) {
    const mmc: Record<number, string | EmmcImages> = plainDisks('mmc', values.mmc);
    for (const [number, files] of parseDisks('emmc', values.emmc)) {
      const images = Object.fromEntries(MMC_AREAS.map(({ label }, index) => [label, files[index]]));
      const card = mmc[number];
      if (card && images.user) throw new BoardError(`--mmc and --emmc both give mmc ${number} an image`);
      mmc[number] = typeof card === 'string' ? { ...images, user: card } : images;
    }
    return { mmc, host: plainDisks('host', values.host), sata: plainDisks('sata', values.sata) };
  },
});
