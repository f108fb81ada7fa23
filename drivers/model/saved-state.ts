import { attempt, BoardError } from '../../lib/errors.ts';
import type { StateFile } from '../../state/state-file.ts';
import type { Device, Devices } from './driver.ts';

/** Each driver has a node, and below it each of its devices has the path that it has on the board. */
const savedPath = (device: Device): string => `/${device.driver.name}${device.node.path}`;

export function readState(devices: Devices, file: StateFile, { ignoreMissing = false } = {}): void {
  for (const device of devices.all()) {
    const { state } = device.driver;
    if (!state) continue;
    const saved = file.root.find(savedPath(device));
    if (!saved) {
      if (ignoreMissing) continue;
      throw new BoardError(`${file.path} has no node ${savedPath(device)}; -n starts such a device afresh`, 'ENOENT');
    }
    const failure = attempt(() => state.read(device, saved));
    if (failure) throw new BoardError(`${file.path} does not fit this board: ${failure.message}`);
  }
}

export function writeState(devices: Devices, file: StateFile): void {
  for (const device of devices.all()) {
    const { state } = device.driver;
    if (!state) continue;
    const names = savedPath(device).split('/').slice(1);
    const saved = names.reduce((node, name) => node.ensureChild(name), file.root);
    state.write(device, saved);
  }
  file.save();
}
