import type { Socket } from 'node:net';
import type { Device } from '../../../drivers/model/driver.ts';
import { chipSelectOf, portOf } from '../../../drivers/spi/bus.ts';
import { SPI_FLASH } from '../../../drivers/spi-nor/flash.ts';
import { arrayOf } from '../../../drivers/spi-nor/index.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { Events, NOTICE } from '../../../lib/events.ts';
import { Assembly } from '../../board/assembly.ts';
import type { FlagTable, FlagValues } from '../../board/options/flag.ts';
import type { BoardOptions } from '../../board/options/index.ts';
import type { Endpoint } from '../endpoint.ts';
import { atExit, tell } from '../exit.ts';
import type { FlagGroup } from '../flag-group.ts';
import { HostClock } from '../host-clock.ts';
import { drained, listen } from '../listener.ts';
import { StdioPort } from '../stdio-port.ts';
import { type Programmer, SerprogSession } from './protocol.ts';

/** A USB programmer's time from one transfer to the next. Most pages are programmed by then, which saves a poll. */
const TURNAROUND_MICROS = 1000;

export interface SerprogJob {
  readonly endpoint: Endpoint;
  readonly options: BoardOptions;
  /** Flags of a run that also apply here, and their values. */
  readonly groups: readonly FlagGroup[];
  readonly values: FlagValues<FlagTable>;
}

/** Puts a programmer on the board's flash, with the firmware never started. Only a signal ends it. */
export async function serveFlash({ endpoint, options, groups, values }: SerprogJob): Promise<never> {
  if ((options.spiFlash?.length ?? 0) > 1) throw new BoardError('serprog serves one chip: give --spi_sf once');
  const events = new Events();
  events.on(NOTICE, tell);
  const port = new StdioPort('cooked');
  const board = Assembly.create(options, { port, events, clock: new HostClock(), folder: process.cwd() });
  const { spec } = arrayOf(servedFlash(board, options)).contents;
  for (const group of groups) {
    const attachment = await group.attach?.(values, { board, options, port });
    atExit(() => attachment?.close?.());
  }
  if (spec.file === undefined && !values.write) tell('the flash is held in memory; --spi_sf gives it a file');

  await listen(endpoint, {
    name: 'serprog',
    serve(client) {
      // No client finds the chip as the last one left it: asleep, busy or in four-byte mode.
      board.restart('power-cycle');
      converse(client, new SerprogSession(programmerOn(servedFlash(board, options))));
      client.on('close', () => attempt(() => board.firmware.storage.sync()));
    },
  });
  return new Promise(() => undefined);
}

/** The chip of `--spi_sf`, or else the tree's first. */
function servedFlash({ firmware }: Assembly, { spiFlash: [given] = [] }: BoardOptions): Device {
  const flash = firmware.devices
    .list(SPI_FLASH)
    .find((device) => !given || (device.parent?.seq === given.bus && chipSelectOf(device) === given.chipSelect));
  if (flash) return flash;
  throw new BoardError('the board has no SPI flash: add one, as in --spi_sf 0:0:M25P16:spi.bin', 'ENODEV');
}

function programmerOn(flash: Device): Programmer {
  const port = portOf(flash);
  const { contents } = arrayOf(flash);
  const { clock } = flash.hardware;
  const told = new Set<string>();
  return {
    transfer(command, into) {
      clock.skip(TURNAROUND_MICROS);
      const failure = attempt(() => {
        port.receive(command, into);
        // What is acknowledged is in the file, however either side ends.
        contents.flush();
      });
      if (!failure) return;
      if (!told.has(failure.message)) tell(failure.message);
      told.add(failure.message);
      throw failure;
    },
    delay: (micros) => clock.skip(micros),
  };
}

function converse(client: Socket, session: SerprogSession): void {
  let answered = Promise.resolve();
  const answer = async (bytes: Buffer): Promise<void> => {
    for (const reply of session.receive(bytes)) {
      // A client that asks and does not read is not read either, so answers never pile up.
      if (!client.write(reply)) await drained(client.pause());
      if (!client.writable) return;
    }
    client.resume();
  };
  client.on('data', (bytes: Buffer) => {
    answered = answered.then(() => answer(bytes));
  });
  client.on('end', () => answered.then(() => client.end()));
}
