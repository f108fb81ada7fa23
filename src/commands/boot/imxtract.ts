import type { Range } from '../../../dts/node.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { concluding } from '../../boot/failures.ts';
import { Fit } from '../../boot/fit/fit.ts';
import { checkImage } from '../../boot/fit/verify.ts';
import { LegacyImage } from '../../boot/image/legacy.ts';
import { formatAt } from '../../boot/image/reference.ts';
import { unpack } from '../../boot/image/unpack.ts';
import { placeExtract } from '../../boot/origins.ts';
import { checkLegacyData, verifies } from '../../boot/verification.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

interface Part extends Range {
  readonly compression: string;
}

export const imxtract = defineCommand({
  name: 'imxtract',
  summary: 'copy one part out of a FIT or a multi-file image, and decompress it',
  usage: '<address> <name or number> [<destination>]',
  details: 'Sets fileaddr and filesize. As on a board, fileaddr is where the part lies inside the image.',
  maxArgs: 3,
  repeatable: true,
  run(firmware, [addressText, name, destination]) {
    const { console, ram, env } = firmware;
    const address = addressText === undefined ? env.loadAddress : parseHex(addressText);
    const format = formatAt(ram, address);
    if (!format) throw new BoardError('Invalid image type for imxtract');
    const index = parseHex(name ?? '');
    const to = destination === undefined ? undefined : parseHex(destination);
    const part = format === 'fit' ? fitPart(firmware, address, name, to) : legacyPart(firmware, address, index, to);
    let { size } = part;
    if (to !== undefined) {
      const packed = part.compression !== 'none';
      const stored = ram.read(part.address, part.size);
      console.print(`   ${packed ? 'Uncompressing' : 'Loading'} part ${index} ... `);
      const bytes = packed ? attempt(() => unpack(part.compression, stored, ram.available(to))) : stored;
      if (bytes instanceof BoardError) throw new BoardError(`${bytes.message} - image not loaded`, bytes.code);
      size = bytes.length;
      placeExtract(firmware, { from: address, to, bytes, image: name ?? '0' });
      console.println('OK');
    }
    env.setHex('fileaddr', part.address);
    env.setHex('filesize', size);
  },
});

function checkDestination(compression: string, to: number | undefined): void {
  if (compression !== 'none' && to === undefined) {
    throw new BoardError('Must specify load address for imxtract command with compressed image');
  }
}

function legacyPart(firmware: Firmware, address: number, index: number, to: number | undefined): Part {
  const { console, ram } = firmware;
  console.println(`## Copying part ${index} from legacy image at ${hex(address, 8)} ...`);
  const image = new LegacyImage(ram, address);
  if (!image.headerIsIntact) throw new BoardError('Bad Header Checksum');
  if (image.type !== 'multi' && image.type !== 'script') throw new BoardError('Wrong Image Type for imxtract command');
  checkDestination(image.compression, to);
  checkLegacyData(firmware, image);
  const part = image.parts()[index];
  if (!part) throw new BoardError('Bad Image Part');
  return { ...part, compression: image.compression };
}

function fitPart(firmware: Firmware, address: number, name: ByteString | undefined, to: number | undefined): Part {
  if (name === undefined) throw new BoardError('No FIT subimage unit name');
  firmware.console.println(`## Copying '${name}' subimage from FIT image at ${hex(address, 8)} ...`);
  const fit = Fit.find(firmware.ram, address);
  if (!fit) throw new BoardError('Bad FIT image format');
  const image = fit.image(name);
  if (!image) throw new BoardError(`Can't find '${name}' FIT subimage`);
  const compression = image.string('compression') ?? 'none';
  checkDestination(compression, to);
  if (verifies(firmware)) concluding('Bad Data Hash', () => checkImage(firmware, fit, image));
  const data = fit.dataOf(image);
  if (!data) throw new BoardError('Could not find script subimage data');
  return { ...data, compression };
}
