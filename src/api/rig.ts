import { SimulatedClock } from '../../drivers/clock.ts';
import { type ByteString, decodeUtf8 } from '../../lib/bytes.ts';
import { Assembly } from '../board/assembly.ts';
import { type Job, LifeCycle, type LifeSettings, type Reboots } from '../board/life-cycle.ts';
import type { Setup } from '../board/setup.ts';
import { runBoot } from '../boot/autoboot.ts';
import { HandedOff } from '../boot/handoff/handoff.ts';
import type { RunEnded } from '../shell/ending.ts';
import type { Firmware } from '../shell/firmware.ts';
import { inheritFaults } from './access/faults.ts';
import { applyExtensions } from './extensions.ts';
import type { CreateBoardOptions } from './options.ts';
import { TestPort } from './test-port.ts';
import type { RunResult } from './types.ts';

/** A board on the test bench: its life cycle, with what it prints collected. One thing runs on it at a time. */
export class Rig {
  /** What the latest start printed. */
  banner = '';
  readonly port: TestPort;
  readonly #life: LifeCycle;
  /** What the present call has printed, without what is still in the port. */
  #output = '';

  private constructor(maxSteps: number | undefined, makeLife: (port: TestPort, settings: LifeSettings) => LifeCycle) {
    this.port = new TestPort(maxSteps);
    this.port.input.open = false;
    this.#life = makeLife(this.port, {
      onStarting: () => this.#collect(),
      onStarted: () => {
        this.banner = this.#collect();
      },
    });
  }

  /** The firmware has not started yet. */
  static create(options: CreateBoardOptions, folder: string): Rig {
    const extend = (setup: Setup): void => applyExtensions(options, setup);
    return new Rig(options.maxSteps, (port, settings) => {
      const board = Assembly.create(options, { port, folder, extend, clock: new SimulatedClock() });
      return new LifeCycle(board, settings);
    });
  }

  get assembly(): Assembly {
    return this.#life.board;
  }

  get firmware(): Firmware {
    return this.assembly.firmware;
  }

  fork(): Rig {
    const twin = new Rig(this.port.maxSteps, (port, settings) => this.#life.fork(port, settings));
    twin.banner = this.banner;
    inheritFaults(twin.firmware);
    return twin;
  }

  switchOff(): void {
    this.#life.switchOff();
  }

  /** Brings the board to its prompt, unless it is there. Returns how `preboot` ended the run, if it did. */
  async start(): Promise<RunResult | undefined> {
    this.#forgetOutput();
    const ending = await this.#life.start();
    return ending && this.#result(ending);
  }

  /** `typed` is waiting at the console when the job begins. What the job leaves of it is dropped. */
  async run(job: Job, typed: ByteString = '', reboots?: Reboots): Promise<RunResult> {
    const { input } = this.port;
    const jobWithInput: Job = async (firmware) => {
      // The banner of a start that the job had to wait for is no part of its output.
      this.#forgetOutput();
      input.push(typed);
      try {
        return await job(firmware);
      } finally {
        while (input.peek() !== undefined) input.take();
      }
    };
    this.#forgetOutput();
    return this.#result(await this.#life.run(jobWithInput, { reboots }));
  }

  /** Runs the boot, and again after each of up to `maxResets` resets. */
  boot(maxResets: number, typed: ByteString = ''): Promise<RunResult> {
    return this.run(runBoot, typed, { job: runBoot, limit: maxResets });
  }

  /** Moves what the port holds to the output, and returns it. */
  #collect(): string {
    const printed = decodeUtf8(this.port.take());
    this.#output += printed;
    return printed;
  }

  #forgetOutput(): void {
    this.port.take();
    this.#output = '';
  }

  #result(outcome: number | RunEnded): RunResult {
    this.#collect();
    const output = this.#output;
    if (typeof outcome === 'number') return { status: outcome, output, ending: 'prompt' };
    const result = {
      status: 0,
      output,
      ending: outcome.reason,
    };
    if (!(outcome instanceof HandedOff)) return result;
    const { handoff, tree } = outcome;
    return tree ? { ...result, handoff, kernelTree: new Uint8Array(tree) } : { ...result, handoff };
  }
}
