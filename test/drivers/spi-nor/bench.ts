import { SimulatedClock } from '../../../drivers/clock.ts';
import { NorArray } from '../../../drivers/flash/nor-array.ts';
import { Wear, wearStoreSize } from '../../../drivers/flash/wear.ts';
import { SpiPort } from '../../../drivers/spi/port.ts';
import { SpiNorChip } from '../../../drivers/spi-nor/chip.ts';
import { requirePart, smallestErase } from '../../../drivers/spi-nor/parts.ts';
import { powerOnLatches, STATUS_STORE_SIZE, StatusRegisters } from '../../../drivers/spi-nor/registers.ts';
import { Events } from '../../../lib/events.ts';
import { Storage } from '../../../state/storage.ts';

/** A chip on a bus that takes no time, with no board around it. */
export function chipOnBench(name) {
  const part = requirePart(name);
  const [events, clock] = [new Events(), new SimulatedClock()];
  const storage = new Storage(events, false);
  const store = (name, size, blank = 0) => storage.open({ name, size, blank });
  const eraseSize = smallestErase(part);
  const wear = new Wear(store('wear', wearStoreSize(part.size / eraseSize)));
  const array = new NorArray(store('contents', part.size, 0xff), wear, eraseSize, events);
  const latches = powerOnLatches();
  const status = new StatusRegisters(part, store('status', STATUS_STORE_SIZE), latches, clock);
  const chip = new SpiNorChip(part, array, status, latches);
  const port = new SpiPort(chip, { bus: 0, chipSelect: 0, hz: Number.POSITIVE_INFINITY }, { clock, events });
  /** One transfer, in hex both ways. */
  const send = (digits) => Buffer.from(port.transfer(Buffer.from(digits.replaceAll(' ', ''), 'hex'))).toString('hex');
  const modify = (digits) => {
    send('06');
    send(digits);
    clock.skip(600e6);
  };
  return { part, chip, port, array, clock, events, send, modify };
}
