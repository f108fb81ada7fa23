import { existsSync } from 'node:fs';
import { BoardError } from '../../../lib/errors.ts';
import { readStore } from '../../../state/store.ts';
import type { Machine } from '../../console/machine.ts';
import { type EnvLocation, locate } from '../location.ts';

/** The path of an existing file that an option named. */
export function findHostFile({ host }: Machine, name: string): string | undefined {
  const file = host.named(name);
  return typeof file === 'string' && existsSync(file) ? file : undefined;
}

/** A file of the host that backs no device, as mkenvimage makes one. Only a fw_env.config chooses it. */
export const hostFileLocation: EnvLocation = {
  name: 'hostfs',
  defaults: () => undefined,
  open(machine, place, size) {
    const file = findHostFile(machine, place.device);
    if (!file) throw new BoardError(`cannot open ${place.device}: no such file`, 'ENOENT');
    const store = machine.storage.open({ name: place.device, file, blank: 0 });
    const offset = locate(place, size, store.size);
    return { read: () => readStore(store, offset, size), write: (image) => store.write(offset, image, 'bytes') };
  },
};
