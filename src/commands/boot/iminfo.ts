import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { describeFit } from '../../boot/fit/describe.ts';
import { Fit } from '../../boot/fit/fit.ts';
import { checkImage } from '../../boot/fit/verify.ts';
import { LegacyImage } from '../../boot/image/legacy.ts';
import { formatAt } from '../../boot/image/reference.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

/** Something is wrong with one image. The other images are still shown. */
class BadImage extends BoardError {}

export const iminfo = defineCommand({
  name: 'iminfo',
  summary: 'show and check legacy images and FITs that are in RAM',
  usage: '[<address>...]',
  details: "It checks each image's hashes and signatures, but not the signatures of configurations.",
  repeatable: true,
  run(firmware, args) {
    const addresses = args.length > 0 ? args.map(parseHex) : [firmware.env.loadAddress];
    let status = 0;
    for (const address of addresses) {
      try {
        show(firmware, address);
      } catch (thrown) {
        if (!(thrown instanceof BadImage)) throw thrown;
        firmware.console.println(thrown.message);
        status = 1;
      }
    }
    return status;
  },
});

function show(firmware: Firmware, address: number): void {
  firmware.console.println(`\n## Checking Image at ${hex(address, 8)} ...`);
  const format = formatAt(firmware.ram, address);
  if (!format) throw new BadImage('Unknown image format!');
  if (format === 'fit') showFit(firmware, address);
  else showLegacy(firmware, address);
}

function showLegacy({ console, ram }: Firmware, address: number): void {
  console.println('   Legacy image found');
  const image = new LegacyImage(ram, address);
  if (!image.headerIsIntact) throw new BadImage('   Bad Header Checksum');
  console.print(`${image.describe()}   Verifying Checksum ... `);
  if (!image.dataIsIntact) throw new BadImage('   Bad Data CRC');
  console.println('OK');
}

function showFit(firmware: Firmware, address: number): void {
  const { console, ram } = firmware;
  console.println('   FIT image found');
  const fit = Fit.find(ram, address);
  if (!fit) throw new BadImage('Bad FIT image format!');
  console.println(`${describeFit(fit)}## Checking hash(es) for FIT Image at ${hex(address, 8)} ...`);
  for (const [index, image] of fit.images.entries()) {
    console.print(`   Hash(es) for Image ${index} (${image.name}): `);
    const failure = attempt(() => checkImage(firmware, fit, image));
    if (failure) throw new BadImage('Bad hash in FIT image!');
    console.println();
  }
}
