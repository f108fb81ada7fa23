import { BLOCK_TRANSFER } from '../../drivers/block/block-device.ts';
import { describeI2cTransfer, I2C_TRANSFER } from '../../drivers/i2c/transfer.ts';
import { DEVICE_PROBED } from '../../drivers/model/devices.ts';
import { SAMPLE_RATE, SOUND_PLAYED } from '../../drivers/sound/sound.ts';
import { SPI_TRANSFER } from '../../drivers/spi/port.ts';
import { decodeUtf8 } from '../../lib/bytes.ts';
import { type Topic, WARNING } from '../../lib/events.ts';
import { STORE_WRITE, type StoreWrite } from '../../state/storage.ts';
import { ENV_CHANGED } from '../env/environment.ts';
import { COMMAND_STARTED, type ScriptPosition } from '../shell/events.ts';
import type { Rig } from './rig.ts';
import type { BoardEvents, Operation, ScriptLine } from './types.ts';

type Subscribe<Event> = (rig: Rig, listener: (event: Event) => void) => () => void;

/** An event that `convert` turns into undefined is dropped. */
function from<Inner, Outer>(topic: Topic<Inner>, convert: (event: Inner) => Outer | undefined): Subscribe<Outer> {
  return (rig, listener) =>
    rig.firmware.events.on(topic, (inner) => {
      const outer = convert(inner);
      if (outer !== undefined) listener(outer);
    });
}

export function scriptLineOf({ origin, line }: ScriptPosition): ScriptLine {
  return { script: decodeUtf8(origin), line };
}

export function operationOf({ kind, data }: Pick<StoreWrite, 'kind' | 'data'>): Operation {
  if (!data) return 'erase';
  return kind === 'program' ? 'program' : 'write';
}

/** How each public event comes from an internal one, which may change and may reuse its buffers. */
export const EVENTS: { readonly [Name in keyof BoardEvents]: Subscribe<BoardEvents[Name]> } = {
  command: from(COMMAND_STARTED, (event) => ({ ...scriptLineOf(event), words: event.words.map(decodeUtf8) })),
  output: (rig, listener) => rig.port.listenToText(listener),
  env: from(ENV_CHANGED, ({ name, value, previous }) => ({
    name: decodeUtf8(name),
    value: value && decodeUtf8(value),
    previous: previous && decodeUtf8(previous),
  })),
  spi: from(SPI_TRANSFER, ({ bus, chipSelect, mosi, miso, summary }) => ({
    bus,
    chipSelect,
    summary,
    mosi: new Uint8Array(mosi),
    miso: new Uint8Array(miso),
  })),
  i2c: from(I2C_TRANSFER, (transfer) => ({
    bus: transfer.bus,
    address: transfer.address,
    acknowledged: transfer.acknowledged,
    sent: new Uint8Array(transfer.sent),
    received: new Uint8Array(transfer.received),
    summary: describeI2cTransfer(transfer),
  })),
  block: from(BLOCK_TRANSFER, ({ device, operation, block, count }) => ({
    device: device.name,
    operation,
    block,
    count,
  })),
  write: from(STORE_WRITE, (write) => {
    const { store, kind, offset, length } = write;
    if (kind === 'bookkeeping') return undefined;
    return { medium: store.spec.name, operation: operationOf(write), offset, length };
  }),
  probe: from(DEVICE_PROBED, ({ node, driver }) => ({ path: node.path, driver: driver.name })),
  sound: from(SOUND_PLAYED, (samples) => ({ sampleRate: SAMPLE_RATE, samples })),
  warning: from(WARNING, ({ rule, message, fix }) => ({ rule, message: decodeUtf8(message), fix: decodeUtf8(fix) })),
};
