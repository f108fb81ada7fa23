import { KEYBOARD } from '../../drivers/cros-ec/keyboard.ts';
import type { Hardware } from '../../drivers/model/driver.ts';
import { VIDEO } from '../../drivers/video/framebuffer.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { attempt } from '../../lib/errors.ts';
import { Vidconsole } from './vidconsole.ts';

/** A name that `stdin`, `stdout` and `stderr` can hold, besides `serial`. */
export interface StdioDevice {
  readonly name: string;
  present(hardware: Hardware): boolean;
  write?(hardware: Hardware, text: ByteString): void;
  /** What was typed since the last call. */
  poll?(hardware: Hardware): ByteString;
}

const nullDevice: StdioDevice = { name: 'nulldev', present: () => true, write() {}, poll: () => '' };

const vidconsole: StdioDevice = {
  name: 'vidconsole',
  present: ({ devices }) => devices.list(VIDEO).length > 0,
  write({ devices }, text) {
    const [device] = devices.list(VIDEO);
    if (!device) return;
    // A console that cannot print must not fail the message that says why.
    attempt(() => {
      device.use();
      new Vidconsole(device).write(text);
    });
  },
};

const ecKeyboard: StdioDevice = {
  name: 'cros-ec-keyb',
  present: ({ devices }) => devices.list(KEYBOARD).length > 0,
  poll: ({ devices }) => devices.list(KEYBOARD)[0]?.use().poll() ?? '',
};

export const STDIO_DEVICES: readonly StdioDevice[] = [nullDevice, vidconsole, ecKeyboard];
