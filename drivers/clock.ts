/** The board's one source of time. */
export interface Clock {
  /** Microseconds since the board was made. */
  micros(): number;
  /** Jumps ahead at no cost in real time, as when a busy chip is polled. */
  skip(micros: number): void;
  /** The time of day that an RTC is set against, in seconds since 1970. */
  unixTime(): number;
  /** Takes real time on the command line and none in the library. Resolves early when `cancel` fires. */
  sleep(micros: number, cancel?: AbortSignal): Promise<void>;
}

/** 2026-01-01 00:00:00 UTC. */
const DEFAULT_START = 1_767_225_600;

/** Time that passes only when something waits for it. */
export class SimulatedClock implements Clock {
  constructor(
    private readonly startTime = DEFAULT_START,
    private elapsed = 0,
  ) {}

  /** A clock that goes on from where `clock` is now. */
  static from(clock: Clock): SimulatedClock {
    const elapsed = clock.micros();
    return new SimulatedClock(clock.unixTime() - elapsed / 1e6, elapsed);
  }

  micros(): number {
    return this.elapsed;
  }

  skip(micros: number): void {
    this.elapsed += micros;
  }

  unixTime(): number {
    return this.startTime + this.elapsed / 1e6;
  }

  async sleep(micros: number): Promise<void> {
    this.skip(micros);
  }
}
