import type { Clock } from '../../drivers/clock.ts';

/** The longest delay that a timer takes. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Like `performance.now()`, whose first use costs a start a millisecond. */
export function monotonicMs(): number {
  // Seconds and nanoseconds. A busy flash chip asks at every poll, and destructuring them is slower.
  const time = process.hrtime();
  return time[0] * 1e3 + time[1] / 1e6;
}

/** Real time, plus what polling a busy chip has skipped. */
export class HostClock implements Clock {
  readonly #origin = monotonicMs();
  #skipped = 0;

  micros(): number {
    return Math.floor((monotonicMs() - this.#origin) * 1000) + this.#skipped;
  }

  skip(micros: number): void {
    this.#skipped += micros;
  }

  unixTime(): number {
    return Date.now() / 1000;
  }

  sleep(micros: number, cancel?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(wake, Math.min(Math.ceil(micros / 1000), MAX_TIMER_MS));
      cancel?.addEventListener('abort', wake);
      if (cancel?.aborted) wake();
      function wake(): void {
        clearTimeout(timer);
        cancel?.removeEventListener('abort', wake);
        resolve();
      }
    });
  }
}
