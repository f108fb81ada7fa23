import { ETHERNET, type Ethernet } from '../../drivers/eth/index.ts';
import type { Device } from '../../drivers/model/driver.ts';
import { defineSlot } from '../../lib/slots.ts';
import { readNvmemCell } from '../env/nvmem.ts';
import type { Firmware } from '../shell/firmware.ts';
import { formatMac, isStationMac, MAC_SIZE, type Mac, parseMac } from './address.ts';
import { mac48 } from './packets/fields.ts';

export type Interface = Device<Ethernet>;

/** That of U-Boot's sandbox; later devices count up from it. */
const FALLBACK_MAC: Mac = 0x0200_1122_3344;

const CURRENT_SEQ = defineSlot<number | undefined>(() => undefined);

function macVariable({ seq }: Interface): string {
  return seq === 0 ? 'ethaddr' : `eth${seq}addr`;
}

/** The address that the tree gives a device, directly or through an NVMEM cell. */
function assignedMac(firmware: Firmware, { node }: Interface): Mac | undefined {
  const bytes = node.bytes('mac-address') ?? node.bytes('local-mac-address');
  const inTree = bytes?.length === MAC_SIZE ? mac48(0).read(bytes) : 0;
  const mac = isStationMac(inTree) ? inTree : parseMac(readNvmemCell(firmware, node, 'mac-address'));
  return isStationMac(mac) ? mac : undefined;
}

export function macOf(firmware: Firmware, device: Interface): Mac {
  const inEnvironment = parseMac(firmware.env.get(macVariable(device)));
  if (inEnvironment !== 0) return inEnvironment;
  return assignedMac(firmware, device) ?? FALLBACK_MAC + device.seq;
}

/** Shows a device's address in its variable, unless that is set. */
export function publishMac({ env }: Firmware, device: Interface, mac: Mac): void {
  if (env.get(macVariable(device)) === undefined) env.set(macVariable(device), formatMac(mac));
}

/** For the start of the firmware. A fallback address waits for the first use, since its variable is write-once. */
export function publishAssignedMacs(firmware: Firmware): void {
  for (const device of firmware.devices.list(ETHERNET)) {
    const mac = assignedMac(firmware, device);
    if (mac) publishMac(firmware, device, mac);
  }
}

/** The device that was used last. */
export function activeInterface(firmware: Firmware): Interface | undefined {
  const devices = firmware.devices.list(ETHERNET);
  const current = devices.find(({ seq }) => seq === firmware.slots.get(CURRENT_SEQ));
  return current ?? named(firmware, 'ethprime') ?? devices[0];
}

/** Picks the device for a network command. */
export function selectInterface(firmware: Firmware): Interface | undefined {
  const device = named(firmware, 'ethact') ?? named(firmware, 'ethprime') ?? activeInterface(firmware);
  if (device) activate(firmware, device);
  return device;
}

/** Moves on to the next device after a failure, unless `ethrotate` forbids it. */
export function rotateInterface(firmware: Firmware, from: Interface): Interface {
  if (firmware.env.get('ethrotate') === 'no') return from;
  const devices = firmware.devices.list(ETHERNET);
  const next = devices[(devices.indexOf(from) + 1) % devices.length] ?? from;
  activate(firmware, next);
  return next;
}

function activate({ slots, env }: Firmware, device: Interface): void {
  slots.set(CURRENT_SEQ, device.seq);
  env.set('ethact', device.name);
}

function named({ devices, env }: Firmware, variable: string): Interface | undefined {
  const wanted = env.get(variable);
  return devices.list(ETHERNET).find(({ name, seq }) => wanted === name || wanted === `eth${seq}`);
}
