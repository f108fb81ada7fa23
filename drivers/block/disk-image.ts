import { decodeUtf8 } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { WARNING } from '../../lib/events.ts';
import type { Store } from '../../state/store.ts';
import type { Device } from '../model/driver.ts';

/** The disk image that a property of the node names. Undefined, like an empty slot, when it cannot be opened. */
export function openDiskImage(device: Device, property: string): Store | undefined {
  const { host, storage, events } = device.hardware;
  const name = decodeUtf8(device.node.string(property) ?? '');
  const store = attempt(() => {
    const file = host.image(name);
    if (file === undefined) throw new BoardError(`cannot open ${name}: host files are turned off`, 'EACCES');
    const opened = storage.open({ name, file, blank: 0 });
    if (opened.size === 0) throw new BoardError(`${name} is empty`);
    return opened;
  });
  if (!(store instanceof BoardError)) return store;
  const fix = 'Create the image, or give the device another one with a flag.';
  events.emit(WARNING, { rule: 'no-disk-image', message: `${device.node.path} has no disk: ${store.message}`, fix });
  return undefined;
}
