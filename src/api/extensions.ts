import { I2C_CHIP } from '../../drivers/i2c/chip.ts';
import { type Device, type Driver, defineClass } from '../../drivers/model/driver.ts';
import type { SpiDeviceDriver } from '../../drivers/spi/bus.ts';
import type { DtNode } from '../../dts/node.ts';
import { decodeUtf8, encodeUtf8 } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Setup } from '../board/setup.ts';
import type { Command } from '../shell/command.ts';
import { Access, clockOf } from './access/access.ts';
import { requireBytes, requireWhole } from './access/checks.ts';
import type { ChipContext, CustomCommand } from './access/extension-types.ts';
import type { LibraryOptions } from './options.ts';

const SPI_GENERIC = defineClass<undefined>('spi_generic');
const REGISTERS = defineSlot((): object | undefined => undefined);
const MAX_I2C_ADDRESS = 0x7f;

export function applyExtensions({ commands = [], spiChips = [], i2cChips = [] }: LibraryOptions, setup: Setup): void {
  setup.commands.push(...commands.map(adaptCommand));
  for (const chip of spiChips) {
    const driver: SpiDeviceDriver = {
      ...seat(setup.controller('spi', chip.bus, 'sandbox,spi'), chip.chipSelect),
      class: SPI_GENERIC,
      probe: () => undefined,
      createChip(device) {
        const model = chip.create(chipContext(device));
        return {
          select: () => model.select?.(),
          exchange: (mosi, miso) => model.exchange(mosi, miso),
          deselect: () => model.deselect?.(),
        };
      },
    };
    setup.drivers.push(driver);
  }
  for (const chip of i2cChips) {
    if (chip.address > MAX_I2C_ADDRESS) throw new BoardError(`0x${hex(chip.address)} is no 7-bit I2C address`);
    const names = seat(setup.controller('i2c', chip.bus, 'sandbox,i2c'), chip.address);
    setup.drivers.push({ ...names, class: I2C_CHIP, probe: (device) => chip.create(chipContext(device)) });
  }
}

function adaptCommand(command: CustomCommand): Command {
  const { name, summary = 'a custom command', usage = '' } = command;
  if (!/^[^\s.;]+$/.test(name ?? '')) throw new BoardError(`'${name}' cannot be the name of a command`);
  return {
    name: encodeUtf8(name),
    summary: encodeUtf8(summary),
    usage: encodeUtf8(usage),
    async run(firmware, args) {
      const context = Object.assign(new Access(() => firmware), {
        print: (text: string) => firmware.console.print(encodeUtf8(text)),
        run: (script: string) => firmware.shell.runScript(encodeUtf8(script), name),
      });
      const status = await command.run(args.map(decodeUtf8), context);
      if (typeof status !== 'number') return 0;
      // Any other number is no status, but its author surely meant a failure.
      return Number.isInteger(status) && status >= 0 ? status : 1;
    },
  };
}

/** Gives `reg` on a bus to a new node, which only one driver matches. */
function seat(bus: DtNode, reg: number): Pick<Driver, 'name' | 'compatible'> {
  for (const child of bus.children.filter((child) => child.u32('reg') === reg)) child.remove();
  const node = bus.ensureChild(`chip@${hex(reg)}`).setCells('reg', reg);
  const compatible = `sandboard,custom${node.path}`;
  node.setStrings('compatible', compatible);
  return { name: 'custom_chip', compatible: [compatible] };
}

function chipContext(device: Device): ChipContext {
  return {
    clock: clockOf(device.hardware.clock),
    registers<T extends object>(initial: T): T {
      const registers = device.slots.get(REGISTERS) ?? structuredClone(initial);
      device.slots.set(REGISTERS, registers);
      return registers as T;
    },
    cells(size, blank = 0xff) {
      requireWhole({ size, blank });
      const store = device.store('cells', size, blank);
      return {
        read(offset, length) {
          requireWhole({ offset, length });
          const bytes = new Uint8Array(Math.min(length, size + 1));
          store.read(offset, bytes);
          return bytes;
        },
        write(offset, data) {
          requireWhole({ offset });
          store.write(offset, requireBytes(data), 'bytes');
        },
      };
    },
  };
}
