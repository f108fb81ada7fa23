import { BoardError } from '../../../lib/errors.ts';
import type { SpiFlashOption } from '../../board/options/spi-flash.ts';
import { defineFlags, repeatedFlag } from '../flag-group.ts';

function parseFlash(text: string): SpiFlashOption {
  const [, bus, chipSelect, chip, image] = /^(\d{1,3}):(\d{1,3}):([^:]+):(.+)$/s.exec(text) ?? [];
  if (!chip) throw new BoardError(`--spi_sf takes bus:cs:chip:file, such as 0:0:M25P16:spi.bin, not '${text}'`);
  return { bus: Number(bus), chipSelect: Number(chipSelect), chip, image };
}

export const spiFlashFlags = defineFlags({
  title: 'Flash',
  flags: { spi_sf: repeatedFlag('An SPI flash chip and its image, as bus:cs:chip:file; repeatable') },
  options: (values) => ({ spiFlash: values.spi_sf?.map(parseFlash) }),
});
