// The firmware's console: it sends what is printed to the devices that `stdout` and `stderr` name, reads keys from
// those of `stdin`, and hears Ctrl-C. Start here. serial-port.ts is the far end, stdio.ts has the other devices,
// line-editor.ts reads a line, and transfer/ receives files. machine.ts is the view of the board that includes it.
import type { Hardware } from '../../drivers/model/driver.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { BoardError, SilentFailure } from '../../lib/errors.ts';
import { defineSlot, type Slots } from '../../lib/slots.ts';
import type { SerialPort } from './serial-port.ts';
import { STDIO_DEVICES } from './stdio.ts';

export type Stream = 'stdin' | 'stdout' | 'stderr';

const SERIAL = 'serial';
const SERIAL_ONLY: readonly string[] = Object.freeze([SERIAL]);

const STATE = defineSlot(() => ({
  routes: { stdin: SERIAL_ONLY, stdout: SERIAL_ONLY, stderr: SERIAL_ONLY },
  silent: false,
  interrupted: false,
}));

export function inputEnded(): BoardError {
  return new BoardError('The command needs input, but the input has ended', 'ENODATA');
}

export class Console {
  readonly #state: ReturnType<typeof STATE.create>;

  constructor(
    readonly port: SerialPort,
    private readonly hardware: Hardware,
    slots: Slots,
    /** Of a typed line. */
    readonly maxLineLength: number,
  ) {
    this.#state = slots.get(STATE);
  }

  print(text: ByteString, stream: 'stdout' | 'stderr' = 'stdout'): void {
    if (this.#state.silent) return;
    for (const name of this.#state.routes[stream]) {
      if (name === SERIAL) this.port.write(text);
      else STDIO_DEVICES.find((device) => device.name === name)?.write?.(this.hardware, text);
    }
  }

  println(text: ByteString = ''): void {
    this.print(`${text}\n`);
  }

  set silent(silent: boolean) {
    this.#state.silent = silent;
  }

  /** The names of the devices that `stream` could use on this board. */
  devicesFor(stream: Stream): string[] {
    const fitting = STDIO_DEVICES.filter((device) => (stream === 'stdin' ? device.poll : device.write));
    return [SERIAL, ...fitting.filter((device) => device.present(this.hardware)).map((device) => device.name)];
  }

  routeOf(stream: Stream): readonly string[] {
    return this.#state.routes[stream];
  }

  /** Sends `stream` to those of `names` that exist. If none does, nothing changes. */
  route(stream: Stream, names: readonly string[]): void {
    const known = this.devicesFor(stream);
    const usable = [...new Set(names)].filter((name) => known.includes(name));
    if (usable.length === 0) throw new SilentFailure(`${names.join()} names no device for ${stream}`);
    this.#state.routes[stream] = usable;
  }

  /** Waits until a byte can be read. False if none came within `timeoutMicros`, or none ever will. */
  async waitForInput(timeoutMicros?: number): Promise<boolean> {
    const { input } = this.port;
    await this.#waitUntil(() => this.#hasInput() || (timeoutMicros === undefined && !input.open), timeoutMicros);
    return this.#hasInput();
  }

  /** Tells a waiting console that another of its input devices may have something. */
  wake(): void {
    this.#hasInput();
  }

  /** The next byte if one is waiting. */
  pollByte(): number | undefined {
    return this.#hasInput() ? this.port.input.take() : undefined;
  }

  /** The next byte, once there is one. Undefined if the input ends first. */
  async waitForByte(): Promise<number | undefined> {
    const arrived = await this.waitForInput();
    return arrived ? this.pollByte() : undefined;
  }

  /** The next byte. Fails instead of hanging when the input has ended. */
  async readByte(): Promise<number> {
    const byte = this.pollByte() ?? (await this.waitForByte());
    if (byte === undefined) throw inputEnded();
    return byte;
  }

  /** Whether Ctrl-C was pressed since `clearInterrupt`. Long work asks after each `breathe`. */
  get interrupted(): boolean {
    this.#state.interrupted ||= this.port.input.takeInterrupt();
    return this.#state.interrupted;
  }

  clearInterrupt(): void {
    this.#state.interrupted = false;
  }

  /** Await this now and then during long work, so that Ctrl-C is heard. It is undefined most of the time. */
  breathe(): Promise<void> | undefined {
    return this.port.breathe();
  }

  /** False if Ctrl-C cut it short. */
  async sleep(micros: number): Promise<boolean> {
    await this.#waitUntil(() => this.interrupted, micros);
    return !this.interrupted;
  }

  #hasInput(): boolean {
    this.#pollDevices();
    return this.port.input.peek() !== undefined;
  }

  #pollDevices(): void {
    const { input } = this.port;
    for (const name of this.#state.routes.stdin) {
      const typed = STDIO_DEVICES.find((device) => device.name === name)?.poll?.(this.hardware);
      if (typed) input.push(typed);
    }
  }

  async #waitUntil(condition: () => boolean, timeoutMicros: number | undefined): Promise<void> {
    if (condition()) return;
    // Other programs may look at the images while the board waits.
    this.hardware.storage.sync();
    const { input } = this.port;
    const met = new AbortController();
    input.watch(() => {
      if (condition()) met.abort();
    });
    try {
      if (timeoutMicros !== undefined) await this.hardware.clock.sleep(timeoutMicros, met.signal);
      else await new Promise((resolve) => met.signal.addEventListener('abort', resolve));
    } finally {
      input.watch(undefined);
    }
  }
}
