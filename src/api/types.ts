import type { Handoff } from '../boot/handoff/handoff.ts';
import type { BoardAccess } from './access/types.ts';

/**
 * A simulated board. The methods that return a promise take turns, in the order of their calls.
 *
 * After a `reset` the board is at its prompt again. After a handoff or `poweroff` its state stays as it was, to be
 * looked at, and the next run restarts it first.
 */
export interface Board extends BoardAccess {
  /** What the board printed when it last started. */
  readonly banner: string;
  /** Runs commands, as `sandbox -c` does. A command that fails is a status; an endless loop rejects. */
  run(script: string, options?: RunOptions): Promise<RunResult>;
  /** Runs the boot from the present state, with no delay, as `sandbox -b` does. */
  boot(options?: BootRunOptions): Promise<RunResult>;
  /** Starts commands that ask for keys, such as `cedit run`, and returns when they first wait for one. */
  open(script: string): Promise<Session>;
  /** A twin in the same state, copy-on-write. It has no listeners, and never writes to a host file. */
  fork(): Promise<Board>;
  /** Only what hardware keeps is kept. The board stops at its prompt. */
  powerCycle(): Promise<void>;
  /** Listens to one kind of event, and returns the function that stops it. Listeners run synchronously. */
  on<Name extends keyof BoardEvents>(name: Name, listener: (event: BoardEvents[Name]) => void): () => void;
}

export interface RunOptions {
  /** Typed before the run begins. A command that waits for more than this fails. */
  readonly input?: string | undefined;
}

export interface BootRunOptions extends RunOptions {
  /** Boots again after each reset, as `--reboot` does. A boot loop ends with `reset` after `maxResets` of them. */
  readonly reboot?: boolean | undefined;
  /** 20 unless given. */
  readonly maxResets?: number | undefined;
}

export interface RunResult {
  /** Of the last command. It is 0 when the run did not end at the prompt. */
  readonly status: number;
  /** What the console printed. Lines end in `\n`. */
  readonly output: string;
  readonly ending: 'prompt' | 'handoff' | 'reset' | 'poweroff';
  /** What was started, if the ending is `handoff`. */
  readonly handoff?: Handoff;
  /** The devicetree blob that the kernel was handed, if it got one. */
  readonly kernelTree?: Uint8Array;
}

/** Commands that wait for keys. Any other call that takes a turn on the board closes the session first. */
export interface Session {
  /** What a terminal would show now, as plain text. */
  readonly screen: string;
  /** Presses keys one by one. It resolves when the board waits again, or the commands have ended. */
  press(...keys: Key[]): Promise<void>;
  /** Types text in the same way. */
  type(text: string): Promise<void>;
  /** Ends the input, so that a command that still waits fails, and gives the result. */
  close(): Promise<RunResult>;
}

export type Key =
  | 'up'
  | 'down'
  | 'left'
  | 'right'
  | 'home'
  | 'end'
  | 'pageup'
  | 'pagedown'
  | 'enter'
  | 'escape'
  | 'tab'
  | 'shift-tab'
  | 'backspace'
  | 'delete'
  | 'space'
  | 'f10'
  | 'ctrl-c';

/** A line of a script. */
export interface ScriptLine {
  /** The variable or file that holds the script, or `-c` for what `run` was given. */
  readonly script: string;
  /** Counted from 1. */
  readonly line: number;
}

/** The events of a board, by name. Each is plain data that a listener may keep. */
export interface BoardEvents {
  /** A command is about to run. `words` are its name and arguments after expansion. */
  command: ScriptLine & { readonly words: readonly string[] };
  /** The console printed this. */
  output: string;
  /** A variable changed. It is `undefined` before it is created and after it is deleted. */
  env: { readonly name: string; readonly value: string | undefined; readonly previous: string | undefined };
  /** One transfer, from select to deselect. `summary` decodes it. */
  spi: {
    readonly bus: number;
    readonly chipSelect: number;
    readonly mosi: Uint8Array;
    readonly miso: Uint8Array;
    readonly summary: string;
  };
  /** One transfer, from start to stop. */
  i2c: {
    readonly bus: number;
    readonly address: number;
    readonly acknowledged: boolean;
    readonly sent: Uint8Array;
    readonly received: Uint8Array;
    readonly summary: string;
  };
  /** A transfer to a disk, such as `mmc 0`, is about to begin. */
  block: {
    readonly device: string;
    readonly operation: 'read' | 'write' | 'erase' | 'flush';
    readonly block: number;
    readonly count: number;
  };
  /** A device is about to change lasting bytes. */
  write: { readonly medium: string; readonly operation: Operation; readonly offset: number; readonly length: number };
  /** A device was used for the first time since the board started. `path` is its node in the devicetree. */
  probe: { readonly path: string; readonly driver: string };
  /** A piece of sound was played: signed samples, left and right in turn. */
  sound: { readonly sampleRate: number; readonly samples: Int16Array };
  /** A trap that U-Boot would say nothing about. `rule` is a stable name for its kind. */
  warning: { readonly rule: string; readonly message: string; readonly fix: string };
}

/** Flash is programmed and erased; everything else is written. */
export type Operation = 'program' | 'erase' | 'write';
