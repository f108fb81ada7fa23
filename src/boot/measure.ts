// Measured boot: what is hashed into which PCR, and where the log of it goes.

import type { Device } from '../../drivers/model/driver.ts';
import { ALL_PCRS } from '../../drivers/tpm/pcrs.ts';
import { TPM } from '../../drivers/tpm/tpm.ts';
import type { Range } from '../../dts/node.ts';
import { type ByteString, isFilledWith, toBytes, toHex } from '../../lib/bytes.ts';
import { sha256 } from '../../lib/digest.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import type { Firmware } from '../shell/firmware.ts';
import { type BootImages, warn } from './bootm/images.ts';
import { EVENT, encodeEventLog, type Measurement } from './event-log.ts';

const PCR = { firmware: 0, configuration: 1, kernel: 8, initrd: 9 };
const FIRMWARE_PCRS = ALL_PCRS.slice(0, 8);
const SEPARATOR = '\xff\xff\xff\xff';
/** The zeros after the log, by which a reader finds its end. */
const LOG_END_SIZE = 128;

function logAreaOf({ node }: Device): Range | undefined {
  const address = node.number('linux,sml-base');
  const size = node.number('linux,sml-size');
  if (address !== undefined && size !== undefined) return { address, size };
  return node.follow('memory-region')?.reg()[0];
}

function measurementsOf({ ram, env, profile }: Firmware, { kernel, initrd, fdt }: BootImages): Measurement[] {
  const measurements: Measurement[] = [];
  const addText = (pcr: number, type: number, event: ByteString): void => {
    measurements.push({ pcr, type, event, digest: sha256([toBytes(event)]) });
  };
  const addImage = (pcr: number, type: number, name: string, range: Range | undefined): void => {
    const digest = sha256(range ? ram.chunks(range.address, range.size) : []);
    measurements.push({ pcr, type, event: `${name}\0`, digest });
  };
  addText(PCR.firmware, EVENT.CRTM_VERSION, `${profile.signOn}\0`);
  addImage(PCR.kernel, EVENT.COMPACT_HASH, 'linux', kernel);
  addImage(PCR.initrd, EVENT.COMPACT_HASH, 'initrd', initrd);
  if (fdt) addImage(PCR.configuration, EVENT.TABLE_OF_DEVICES, 'dts', fdt);
  addText(PCR.configuration, EVENT.CONFIG_FLAGS, `${env.get('bootargs') ?? ''}\0`);
  for (const pcr of FIRMWARE_PCRS) addText(pcr, EVENT.SEPARATOR, SEPARATOR);
  return measurements;
}

/** Measures the images as they were loaded, before any fix-up, if the board has a TPM. A failure stops no boot. */
export function measureBoot(firmware: Firmware, images: BootImages): void {
  const [device] = firmware.devices.list(TPM);
  if (!device || images.header.os === 'efi') return;
  const failure = attempt(() => {
    const tpm = device.use();
    const measurements = measurementsOf(firmware, images);
    tpm.autostart();
    for (const { pcr, digest } of measurements) tpm.extend(pcr, digest);
    const area = logAreaOf(device);
    if (!area) return;
    const log = encodeEventLog(measurements);
    if (log.length > area.size) throw new BoardError(`its event log needs ${log.length} bytes`);
    firmware.ram.write(area.address, Buffer.concat([log], Math.min(area.size, log.length + LOG_END_SIZE)));
  });
  if (!failure) return;
  const message = `the boot was not measured in full: ${failure.message}`;
  warn(firmware, images, { rule: 'not-measured', message, fix: `check ${device.node.path}` });
}

/** The PCRs that have been extended, in hexadecimal. Undefined if there are none. */
export function extendedPcrs({ devices }: Firmware): Record<number, string> | undefined {
  const [device] = devices.list(TPM);
  if (!device?.probed) return undefined;
  const digests = attempt(() => ALL_PCRS.map((index) => device.use().readPcr(index).digest));
  if (digests instanceof BoardError) return undefined;
  const extended: Record<number, string> = {};
  for (const [index, digest] of digests.entries()) {
    const isUntouched = isFilledWith(digest, 0) || isFilledWith(digest, 0xff);
    if (!isUntouched) extended[index] = toHex(digest);
  }
  return Object.keys(extended).length > 0 ? extended : undefined;
}
