import { fstatSync, statSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const RETRY_MS = 2;

/** The first tests save a pipe and /dev/null from loading Node's terminal code. */
export function isTerminal(descriptor: number): boolean {
  const stats = fstatSync(descriptor);
  return (
    stats.isCharacterDevice() &&
    stats.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev &&
    isatty(descriptor)
  );
}

/** Unlike `process.stdout`, this has failed or finished when it returns, and loads no stream code at start-up. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (thrown) {
      // Another user of the same terminal or pipe can have made it non-blocking.
      if ((thrown as NodeJS.ErrnoException).code !== 'EAGAIN') throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
