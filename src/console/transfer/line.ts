import type { Console } from '../console.ts';

/** The console's port as a plain wire, for a file transfer. */
export class Line {
  constructor(private readonly console: Console) {}

  /** Has the port pass every byte on as it is while `transfer` runs. */
  static async use<T>(console: Console, transfer: (line: Line) => Promise<T>): Promise<T> {
    console.port.setBinary?.(true);
    try {
      return await transfer(new Line(console));
    } finally {
      console.port.setBinary?.(false);
    }
  }

  /** Whether nothing more will ever come. */
  get ended(): boolean {
    const { input } = this.console.port;
    return input.peek() === undefined && !input.open;
  }

  /** Goes to the port alone, even on a silent console. */
  send(...bytes: number[]): void {
    this.console.port.write(String.fromCharCode(...bytes));
  }

  /** The next byte, left in place. Undefined if none comes in time. */
  async peek(timeoutMicros?: number): Promise<number | undefined> {
    await this.console.breathe();
    if (!this.ended) await this.console.waitForInput(timeoutMicros);
    return this.console.port.input.peek();
  }

  async read(timeoutMicros?: number): Promise<number | undefined> {
    const waiting = this.poll();
    if (waiting !== undefined) return waiting;
    const arrived = await this.peek(timeoutMicros);
    return arrived === undefined ? undefined : this.poll();
  }

  /** The next byte if it is there already. */
  poll(): number | undefined {
    return this.console.port.input.take();
  }

  /** False if the line fell silent for `gapMicros` before `into` was full. */
  async fill(into: Uint8Array, gapMicros: number): Promise<boolean> {
    for (let at = 0; at < into.length; at++) {
      const byte = this.poll() ?? (await this.read(gapMicros));
      if (byte === undefined) return false;
      into[at] = byte;
    }
    return true;
  }

  /** Throws bytes away until the line has been silent for `quietMicros`. */
  async purge(quietMicros: number): Promise<void> {
    for (;;) {
      const byte = this.poll() ?? (await this.read(quietMicros));
      if (byte === undefined) return;
    }
  }
}
