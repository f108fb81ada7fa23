// A Chromebook's embedded controller, with its flash and its keyboard. The firmware's driver (ec.ts) and the chip
// (chip.ts) meet only in the packets of the Chrome OS EC's host command protocol, version 3. Start at protocol.ts.
// matrix.ts is the keyboard's switches, and keyboard.ts the driver that turns their scans into text.
import type { DtNode } from '../../dts/node.ts';
import type { Device, Driver } from '../model/driver.ts';
import { restoreStore, saveStore } from '../model/saved-store.ts';
import { EcChip, vbnvOf } from './chip.ts';
import { CROS_EC, CrosEc } from './ec.ts';
import { EcFlash } from './flash.ts';
import { keyboardDriver } from './keyboard.ts';

function eachStore(move: typeof saveStore): (device: Device, saved: DtNode) => void {
  return (device, saved) => {
    move(saved, 'flash', new EcFlash(device).store);
    move(saved, 'vbnv-context', vbnvOf(device));
  };
}

const ecDriver: Driver<CrosEc> = {
  name: 'google_cros_ec_sandbox',
  class: CROS_EC,
  compatible: ['google,cros-ec-sandbox'],
  children: 'by-compatible',
  probe: (device) => new CrosEc(new EcChip(device)),
  state: { read: eachStore(restoreStore), write: eachStore(saveStore) },
};

export const crosEcDrivers: readonly Driver[] = [ecDriver, keyboardDriver];
