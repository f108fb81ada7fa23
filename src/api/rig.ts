import { SimulatedClock } from '../../drivers/clock.ts';
import { type ByteString, decodeUtf8 } from '../../lib/bytes.ts';
import { Assembly } from '../board/assembly.ts';
import type { BoardOptions } from '../board/options/index.ts';
import { startUp } from '../board/start-up.ts';
import { runBoot, runPreboot } from '../boot/autoboot.ts';
import { HandedOff } from '../boot/handoff/handoff.ts';
import { RunEnded } from '../shell/ending.ts';
import type { Firmware } from '../shell/firmware.ts';
import { inheritFaults } from './access/faults.ts';
import { TestPort } from './test-port.ts';
import type { RunResult } from './types.ts';

export const DEFAULT_MAX_RESETS = 20;

export type Job = (firmware: Firmware) => Promise<number>;

/** A board on the test bench, with its power switch and its console. One thing runs on it at a time. */
export class Rig {
  /** What the latest start printed. */
  banner = '';

  /** `pending` is the start or restart that must come before anything runs. Until then the last run's state can be looked at. */
  private constructor(
    readonly assembly: Assembly,
    readonly port: TestPort,
    private pending: 'start' | 'reset' | 'power-cycle' | undefined,
  ) {}

  /** The firmware has not started yet. */
  static create(options: BoardOptions, folder: string, maxSteps: number | undefined): Rig {
    const port = closedPort(maxSteps);
    return new Rig(Assembly.create(options, { port, folder, clock: new SimulatedClock() }), port, 'start');
  }

  get firmware(): Firmware {
    return this.assembly.firmware;
  }

  fork(): Rig {
    const port = closedPort(this.port.maxSteps);
    const twin = new Rig(this.assembly.fork(port), port, this.pending);
    twin.banner = this.banner;
    inheritFaults(twin.firmware);
    return twin;
  }

  /** What does not outlive power goes at once, so that a fork has less to copy. */
  switchOff(): void {
    this.assembly.restart('power-cycle');
    this.pending = 'start';
  }

  /** Brings the board to its prompt, unless it is there. Returns how `preboot` ended the run, if it did. */
  async start(): Promise<RunResult | undefined> {
    if (!this.pending) return undefined;
    if (this.pending !== 'start') this.assembly.restart(this.pending);
    this.pending = undefined;
    const result = await this.#perform(async (firmware) => {
      await startUp(firmware);
      await runPreboot(firmware);
      return 0;
    });
    this.banner = result.output;
    return result.ending === 'prompt' ? undefined : result;
  }

  /** `typed` is waiting at the console when the job begins. What the job leaves of it is dropped. */
  async run(job: Job, typed: ByteString = ''): Promise<RunResult> {
    const early = this.pending && (await this.start());
    if (early) return early;
    const { input } = this.port;
    input.push(typed);
    try {
      return await this.#perform(job);
    } finally {
      while (input.take() !== undefined);
    }
  }

  /** Runs the boot, and again after each of up to `maxResets` resets. */
  async boot(maxResets: number, typed: ByteString = ''): Promise<RunResult> {
    let result = await this.run(runBoot, typed);
    for (let resets = 0; result.ending === 'reset' && resets < maxResets; resets++) {
      const early = await this.start();
      const next = early ?? (await this.run(runBoot));
      result = { ...next, output: result.output + (early ? '' : this.banner) + next.output };
    }
    return result;
  }

  async #perform(job: Job): Promise<RunResult> {
    const { firmware, port } = this;
    port.take();
    try {
      const status = await job(firmware);
      return { status, output: decodeUtf8(port.take()), ending: 'prompt' };
    } catch (thrown) {
      if (!(thrown instanceof RunEnded)) throw thrown;
      const ending = thrown.reason === 'powercut' ? 'poweroff' : thrown.reason;
      this.pending = ending === 'poweroff' ? 'power-cycle' : 'reset';
      const handedOff = thrown instanceof HandedOff && {
        handoff: thrown.handoff,
        ...(thrown.tree && { kernelTree: new Uint8Array(thrown.tree) }),
      };
      return { status: 0, output: decodeUtf8(port.take()), ending, ...handedOff };
    } finally {
      firmware.storage.sync();
    }
  }
}

function closedPort(maxSteps: number | undefined): TestPort {
  const port = new TestPort(maxSteps);
  port.input.open = false;
  return port;
}
