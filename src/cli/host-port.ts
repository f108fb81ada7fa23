import type { SerialPort } from '../console/serial-port.ts';
import { monotonicMs } from './host-clock.ts';

/** A console that the command line opens, and must close again. */
export interface HostPort extends SerialPort {
  /** Sends what is buffered. */
  flush(): void;
  /** Resolves when what was written has left the process. */
  drain?(): Promise<void>;
  /** Leaves the terminal as it was found. Synchronous, since it also runs on a signal. */
  close(): void;
}

const CALLS_PER_LOOK = 16;
const SLICE_MS = 20;

/** A `SerialPort.breathe` that lets the event loop turn once in a while. */
export function createBreather(): () => Promise<void> | undefined {
  let calls = 0;
  let lastTurn = monotonicMs();
  return () => {
    if (++calls % CALLS_PER_LOOK !== 0 || monotonicMs() - lastTurn < SLICE_MS) return undefined;
    lastTurn = monotonicMs();
    return new Promise((resolve) => setImmediate(resolve));
  };
}
