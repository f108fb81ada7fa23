import { EcChip } from '../../../drivers/cros-ec/chip.ts';
import { CROS_EC } from '../../../drivers/cros-ec/ec.ts';
import { KeyMatrix } from '../../../drivers/cros-ec/matrix.ts';
import { driveLine, requireLine } from '../../../drivers/gpio/names.ts';
import type { Device, DeviceClass } from '../../../drivers/model/driver.ts';
import { NAND } from '../../../drivers/nand/flash.ts';
import { pagesPerBlock } from '../../../drivers/nand/geometry.ts';
import { nandArrayOf, nandPortOf } from '../../../drivers/nand/index.ts';
import { tpmPortOf } from '../../../drivers/tpm/index.ts';
import { TPM } from '../../../drivers/tpm/tpm.ts';
import { VIDEO } from '../../../drivers/video/framebuffer.ts';
import { encodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { Vidconsole } from '../../console/vidconsole.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { requireBit, requireBytes, requireWhole } from './checks.ts';
import { mediumOf, synced } from './media.ts';
import type { EcDevice, GpioLine, Lcd, PacketDevice } from './peripheral-types.ts';
import type { NandDevice } from './types.ts';

/** Asked at each access, since a restart replaces the firmware and its devices. */
type Current<T> = () => T;

function requireDevice(
  firmware: Current<Firmware>,
  deviceClass: DeviceClass<unknown>,
  what: string,
  index = 0,
): Current<Device> {
  const find = (): Device => {
    const device = firmware().devices.list(deviceClass)[index];
    if (!device) throw new BoardError(`this board has no ${what}`, 'ENODEV');
    return device;
  };
  find();
  return find;
}

export function gpioOf(firmware: Current<Firmware>, name: string): GpioLine {
  const line = () => requireLine(firmware(), encodeUtf8(String(name)));
  line();
  return {
    get value() {
      return line().on ? 1 : 0;
    },
    get direction() {
      return line().pin.registers.output ? 'output' : 'input';
    },
    drive: (value) => driveLine(line(), value),
  };
}

export function nandOf(firmware: Current<Firmware>, number: number): NandDevice {
  const device = requireDevice(firmware, NAND, `NAND chip ${number}`, number);
  const array = nandArrayOf(device());
  const { geometry, cells, wear } = array;
  const medium = mediumOf(firmware(), cells.contents);
  const onPins = (use: (port: ReturnType<typeof nandPortOf>) => void): void =>
    synced(firmware(), () => use(nandPortOf(device())));
  return {
    ...medium,
    pageSize: geometry.pageSize,
    oobSize: geometry.oobSize,
    stride: cells.stride,
    eraseSize: cells.stride * pagesPerBlock(geometry),
    eraseCounts: () => wear.counts(),
    flipBit(offset, bit) {
      // In an image without spare areas, a plain flip would count as new data, and get new check bytes.
      requireBit(bit);
      medium.read(offset, 1);
      synced(firmware(), () => array.flipBit(Math.floor(offset / cells.stride), offset % cells.stride, bit));
    },
    command(opcode) {
      requireWhole({ opcode });
      onPins((port) => port.command(opcode));
    },
    address: (cycles) => onPins((port) => port.address(requireBytes(cycles))),
    send: (data) => onPins((port) => port.write(requireBytes(data))),
    receive(length) {
      requireWhole({ length });
      const data = new Uint8Array(length);
      onPins((port) => port.read(data));
      return data;
    },
  };
}

export function tpmOf(firmware: Current<Firmware>): PacketDevice {
  const device = requireDevice(firmware, TPM, 'TPM');
  return { transfer: (request) => new Uint8Array(tpmPortOf(device()).transfer(requireBytes(request))) };
}

export function ecOf(firmware: Current<Firmware>): EcDevice {
  const device = requireDevice(firmware, CROS_EC, 'embedded controller');
  return {
    transfer: (request) => new Uint8Array(new EcChip(device()).transfer(requireBytes(request))),
    type(text) {
      const matrix = KeyMatrix.of(device());
      if (!matrix) throw new BoardError('this board has no keyboard', 'ENODEV');
      matrix.type(String(text));
      firmware().console.wake();
    },
  };
}

export function lcdOf(firmware: Current<Firmware>): Lcd {
  const device = requireDevice(firmware, VIDEO, 'LCD');
  const console = (): Vidconsole => new Vidconsole(device());
  const { width, height } = console().framebuffer;
  return {
    width,
    height,
    get text() {
      return console().text;
    },
    pixel(x, y) {
      requireWhole({ x, y });
      const pixel = y < height ? console().framebuffer.row(y)[x] : undefined;
      if (pixel === undefined) throw new BoardError(`${x}, ${y} is outside the LCD (${width} x ${height})`, 'ERANGE');
      return pixel;
    },
    png: () => console().framebuffer.png(),
  };
}
