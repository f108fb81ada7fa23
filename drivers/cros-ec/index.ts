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
