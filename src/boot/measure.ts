// Measured boot: the PCRs, and the event log of the TCG's PC Client profile.
import type { Device } from '../../drivers/model/driver.ts';
import { ALL_PCRS } from '../../drivers/tpm/pcrs.ts';
import { SHA256 } from '../../drivers/tpm/protocol.ts';
import { TPM } from '../../drivers/tpm/tpm.ts';
import type { Range } from '../../dts/node.ts';
import { type ByteString, isFilledWith, toBytes, toHex } from '../../lib/bytes.ts';
import { sha256 } from '../../lib/digest.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import type { Firmware } from '../shell/firmware.ts';
import { type BootImages, warn } from './bootm/images.ts';

const EVENT = {
  NO_ACTION: 3,
  SEPARATOR: 4,
  CRTM_VERSION: 8,
  CONFIG_FLAGS: 0xa,
  TABLE_OF_DEVICES: 0xb,
  COMPACT_HASH: 0xc,
} as const;
const FIRMWARE_PCRS = ALL_PCRS.slice(0, 8);
const SEPARATOR = '\xff\xff\xff\xff';

interface Measurement {
  readonly pcr: number;
  readonly type: number;
  readonly digest: Uint8Array;
  /** What the log says of it. */
  readonly event: ByteString;
}

function littleEndian(...fields: [value: number, width: number][]): Buffer {
  return Buffer.concat(
    fields.map(([value, width]) => Buffer.from([0, 8, 16, 24].slice(0, width).map((shift) => value >> shift))),
  );
}

function eventLog(measurements: readonly Measurement[]): Buffer {
  const sized = (bytes: Uint8Array): Buffer => Buffer.concat([littleEndian([bytes.length, 4]), bytes]);
  // Version 2.0 with errata 2, 64-bit integers, one algorithm and no vendor's data.
  const identity = littleEndian(
    [0, 4],
    [0, 1],
    [2, 1],
    [2, 1],
    [2, 1],
    [1, 4],
    [SHA256.id, 2],
    [SHA256.size, 2],
    [0, 1],
  );
  return Buffer.concat([
    ...[
      littleEndian([0, 4], [EVENT.NO_ACTION, 4]),
      Buffer.alloc(20),
      sized(Buffer.concat([toBytes('Spec ID Event03\0'), identity])),
    ],
    ...measurements.flatMap(({ pcr, type, digest, event }) => [
      littleEndian([pcr, 4], [type, 4], [1, 4], [SHA256.id, 2]),
      digest,
      sized(toBytes(event)),
    ]),
  ]);
}

function logAreaOf({ node }: Device): Range | undefined {
  const [address, size] = [node.number('linux,sml-base'), node.number('linux,sml-size')];
  return address !== undefined && size !== undefined ? { address, size } : node.follow('memory-region')?.reg()[0];
}

function measurementsOf({ ram, env, profile }: Firmware, { kernel, initrd, fdt }: BootImages): Measurement[] {
  const text = (pcr: number, type: number, event: ByteString): Measurement => ({
    pcr,
    type,
    event,
    digest: sha256([toBytes(event)]),
  });
  const image = (pcr: number, type: number, name: string, range: Range | undefined): Measurement => ({
    ...{ pcr, type, event: `${name}\0` },
    digest: sha256(range ? ram.chunks(range.address, range.size) : []),
  });
  return [
    text(0, EVENT.CRTM_VERSION, `${profile.signOn}\0`),
    image(8, EVENT.COMPACT_HASH, 'linux', kernel),
    image(9, EVENT.COMPACT_HASH, 'initrd', initrd),
    ...(fdt ? [image(1, EVENT.TABLE_OF_DEVICES, 'dts', fdt)] : []),
    text(1, EVENT.CONFIG_FLAGS, `${env.get('bootargs') ?? ''}\0`),
    ...FIRMWARE_PCRS.map((pcr) => text(pcr, EVENT.SEPARATOR, SEPARATOR)),
  ];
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
    const log = eventLog(measurements);
    if (log.length > area.size) throw new BoardError(`its event log needs ${log.length} bytes`);
    firmware.ram.write(area.address, Buffer.concat([log], Math.min(area.size, log.length + 4 * SHA256.size)));
  });
  if (!failure) return;
  const message = `the boot was not measured in full: ${failure.message}`;
  warn(firmware, images, { rule: 'not-measured', message, fix: `check ${device.node.path}` });
}

/** The PCRs that have been extended, in hexadecimal. Undefined if there are none. */
export function extendedPcrs({ devices }: Firmware): Record<number, string> | undefined {
  const [device] = devices.list(TPM);
  const values = attempt(() => (device?.probed ? ALL_PCRS.map((index) => device.use().readPcr(index).digest) : []));
  if (values instanceof BoardError) return undefined;
  const extended = [...values.entries()].filter(
    ([, digest]) => !isFilledWith(digest, 0) && !isFilledWith(digest, 0xff),
  );
  return extended.length ? Object.fromEntries(extended.map(([index, digest]) => [index, toHex(digest)])) : undefined;
}
