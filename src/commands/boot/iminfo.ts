import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { describeFit } from '../../boot/fit/describe.ts';
import { Fit } from '../../boot/fit/fit.ts';
import { verifyImage } from '../../boot/fit/verify.ts';
import { LegacyImage } from '../../boot/image/legacy.ts';
import { formatAt } from '../../boot/image/reference.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

export const iminfo = defineCommand({
  name: 'iminfo',
  summary: 'show and check legacy images and FITs that are in RAM',
  usage: '[<address>...]',
  details: "It checks each image's hashes and signatures, but not the signatures of configurations.",
  repeatable: true,
  run(firmware, args) {
    let status = 0;
    for (const address of args.length ? args.map(parseHex) : [firmware.env.loadAddress]) {
      firmware.console.println(`\n## Checking Image at ${hex(address, 8)} ...`);
      const format = formatAt(firmware.ram, address);
      const defect = format ? (format === 'fit' ? showFit : showLegacy)(firmware, address) : 'Unknown image format!';
      if (defect === undefined) continue;
      firmware.console.println(defect);
      status = 1;
    }
    return status;
  },
});

/** Returns what is wrong with it, as does `showFit`. */
function showLegacy({ console, ram }: Firmware, address: number): string | undefined {
  console.println('   Legacy image found');
  const image = new LegacyImage(ram, address);
  if (!image.headerIsIntact) return '   Bad Header Checksum';
  console.print(`${image.describe()}   Verifying Checksum ... `);
  if (!image.dataIsIntact) return '   Bad Data CRC';
  console.println('OK');
  return undefined;
}

function showFit(firmware: Firmware, address: number): string | undefined {
  const { console, ram } = firmware;
  console.println('   FIT image found');
  const fit = Fit.open(ram, address);
  if (typeof fit === 'number') return 'Bad FIT image format!';
  console.println(`${describeFit(fit)}## Checking hash(es) for FIT Image at ${hex(address, 8)} ...`);
  for (const [index, image] of fit.images.entries()) {
    console.print(`   Hash(es) for Image ${index} (${image.name}): `);
    if (!verifyImage(firmware, fit, image)) return 'Bad hash in FIT image!';
    console.println();
  }
  return undefined;
}
