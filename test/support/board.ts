import { SimulatedClock } from '../../drivers/clock.ts';
import { decodeUtf8, encodeUtf8 } from '../../lib/bytes.ts';
import { Assembly } from '../../src/board/assembly.ts';
import { startUp } from '../../src/board/start-up.ts';
import { InputQueue } from '../../src/console/input-queue.ts';

/** A console whose input has ended, apart from what `input.push` adds. */
export function testPort() {
  const input = new InputQueue();
  input.open = false;
  let output = '';
  return {
    input,
    interactive: true,
    echoes: false,
    write(text) {
      output += text;
    },
    breathe: () => undefined,
    /** What was printed since the last call. */
    take() {
      const text = decodeUtf8(output);
      output = '';
      return text;
    },
  };
}

function drive(assembly, port) {
  return {
    assembly,
    port,
    get firmware() {
      return assembly.firmware;
    },
    /** `keys` are typed before the script starts. */
    async run(script, keys = '') {
      port.take();
      port.input.push(keys);
      const status = await assembly.firmware.shell.runScript(encodeUtf8(script), 'test');
      return { status, output: port.take() };
    },
    async output(script, keys = '') {
      return (await this.run(script, keys)).output;
    },
    /** Returns the banner. */
    async powerCycle() {
      assembly.restart('power-cycle');
      await startUp(assembly.firmware);
      return port.take();
    },
    fork() {
      const twinPort = testPort();
      return drive(assembly.fork(twinPort), twinPort);
    },
  };
}

/** A started board inside this process, with its internals in reach. Relative paths start from `folder`. */
export async function startBoard(options = {}, folder = '/') {
  const port = testPort();
  const assembly = Assembly.create(options, { port, folder, clock: new SimulatedClock() });
  await startUp(assembly.firmware);
  return Object.assign(drive(assembly, port), { banner: port.take() });
}
