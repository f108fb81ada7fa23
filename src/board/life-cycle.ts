// The one life cycle of a board. The command, the library and the tools all run their boards through it:
//
//   power on -> the stages before U-Boot -> start-up -> a job (the boot, or commands) -> the prompt -> the ending
//                     ^---------------------------------------- reset ----------------------------------------'
import { runPreboot } from '../boot/autoboot.ts';
import type { SerialPort } from '../console/serial-port.ts';
import { RunEnded } from '../shell/ending.ts';
import type { Firmware } from '../shell/firmware.ts';
import type { Assembly } from './assembly.ts';
import { type StartOptions, startUp } from './start-up.ts';

/** After this many resets in a row, a board that reboots is taken to be in a boot loop. */
export const DEFAULT_MAX_RESETS = 20;

/** What started firmware does next. It returns a status, or ends the run by throwing `RunEnded`. */
export type Job = (firmware: Firmware) => Promise<number>;

/** Runs before U-Boot at every start. It may install another profile, or end the run by throwing `RunEnded`. */
export type EarlierStage = (board: Assembly) => void;

export interface LifeSettings extends StartOptions {
  readonly earlierStages?: readonly EarlierStage[];
  /** Called before the first stage of each start. */
  onStarting?(): void;
  /** Called after its last stage, also if that ended the run. */
  onStarted?(): void;
  /** Called for each ending, while the board is still as the ending left it. */
  onEnded?(ending: RunEnded): void;
}

export interface Reboots {
  /** What runs after each reset, in place of the first job. */
  readonly job: Job;
  /** How many resets in a row are followed; it may be 0 or infinite. Reaching the prompt starts the count again. */
  readonly limit: number;
}

export interface RunSettings {
  /** Reads commands at the prompt after each job, until the input ends. */
  readonly prompt?: boolean;
  /** Without it, a reset is an ending like any other. */
  readonly reboots?: Reboots | undefined;
}

export class LifeCycle {
  /** What must happen before anything runs. Until it does, the state that the last run left can be looked at. */
  #due: 'start' | 'reset' | 'power-cycle' | undefined = 'start';

  /** `board` has not started yet. */
  constructor(
    readonly board: Assembly,
    private readonly settings: LifeSettings = {},
  ) {}

  /** A twin at the same point of its life. */
  fork(port: SerialPort, settings: LifeSettings): LifeCycle {
    const twin = new LifeCycle(this.board.fork(port), settings);
    twin.#due = this.#due;
    return twin;
  }

  /** What does not outlive power goes at once, so that a fork has less to copy. */
  switchOff(): void {
    this.board.restart('power-cycle');
    this.#due = 'start';
  }

  /** Brings the board to where it can take a job, unless it is there. Returns the ending, if one came first. */
  async start(): Promise<RunEnded | undefined> {
    const due = this.#due;
    if (!due) return undefined;
    if (due !== 'start') this.board.restart(due);
    this.#due = undefined;
    this.settings.onStarting?.();
    const outcome = await this.#untilEnding(async () => {
      for (const stage of this.settings.earlierStages ?? []) stage(this.board);
      await startUp(this.board.firmware, this.settings);
      await runPreboot(this.board.firmware);
    });
    this.settings.onStarted?.();
    return outcome instanceof RunEnded ? outcome : undefined;
  }

  /** Starts the board if need be, and runs the job. Returns the last job's status, or the ending that was not followed. */
  async run(firstJob: Job, { prompt = false, reboots }: RunSettings = {}): Promise<number | RunEnded> {
    let job = firstJob;
    let resets = 0;
    for (;;) {
      let outcome = (await this.start()) ?? (await this.#untilEnding(job));
      if (prompt && typeof outcome === 'number') {
        resets = 0;
        outcome = await this.#untilEnding(atThePrompt);
      }
      const wasReset = outcome instanceof RunEnded && outcome.reason === 'reset';
      if (!wasReset || !reboots || resets >= reboots.limit) return outcome;
      resets++;
      job = reboots.job;
      // A boot loop may never wait for anything, and the host must still hear signals.
      await this.board.firmware.console.breathe();
    }
  }

  async #untilEnding<T>(work: (firmware: Firmware) => Promise<T>): Promise<T | RunEnded> {
    try {
      return await work(this.board.firmware);
    } catch (thrown) {
      if (!(thrown instanceof RunEnded)) throw thrown;
      // A kernel that was handed the board is taken to reboot it, which keeps RAM.
      this.#due = thrown.reason === 'poweroff' ? 'power-cycle' : 'reset';
      this.settings.onEnded?.(thrown);
      return thrown;
    } finally {
      this.board.firmware.storage.sync();
    }
  }
}

async function atThePrompt({ shell }: Firmware): Promise<number> {
  await shell.interact();
  return 0;
}
