import { accessSync, closeSync, constants, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { attempt, BoardError, onHost } from '../lib/errors.ts';
import { MiB } from '../lib/numbers.ts';

/** An open host file that reads as `blank` past its end, and is padded with `blank` when it grows. */
export class ImageFile {
  readonly readOnly: boolean;
  #length: number;
  readonly #descriptor: number;

  constructor(
    private readonly path: string,
    private readonly name: string,
    private readonly blank: number,
    mode: 'read' | 'update' | 'create',
  ) {
    this.readOnly = mode === 'read' || (mode === 'update' && !this.#mayWrite());
    // Non-blocking, so that a named pipe is refused below instead of waited for.
    const flags = (this.readOnly ? constants.O_RDONLY : constants.O_RDWR) | constants.O_NONBLOCK;
    const creation = mode === 'create' ? constants.O_CREAT : 0;
    this.#descriptor = onHost(`cannot ${creation ? 'create' : 'open'} ${name}`, () => openSync(path, flags | creation));
    const stats = fstatSync(this.#descriptor);
    this.#length = stats.size;
    // Permissions do not stop root, but a file without write bits was meant to stay as it is.
    this.readOnly ||= (stats.mode & 0o222) === 0;
    if (!stats.isFile()) {
      this.close();
      throw new BoardError(`cannot open ${name}: ${stats.isDirectory() ? 'it is a folder' : 'not a regular file'}`);
    }
  }

  get length(): number {
    return this.#length;
  }

  read(offset: number, into: Uint8Array): void {
    let done = 0;
    while (done < into.length) {
      const length = Math.min(into.length - done, 1024 * MiB);
      const count = onHost(`cannot read ${this.name}`, () =>
        readSync(this.#descriptor, into, done, length, offset + done),
      );
      if (count === 0) break;
      done += count;
    }
    into.fill(this.blank, done);
  }

  write(offset: number, data: Uint8Array): void {
    if (offset > this.#length) this.fill(this.#length, offset - this.#length, this.blank);
    for (let done = 0; done < data.length; ) {
      const length = Math.min(data.length - done, 1024 * MiB);
      done += onHost(`cannot write ${this.name}`, () => writeSync(this.#descriptor, data, done, length, offset + done));
    }
    this.#length = Math.max(this.#length, offset + data.length);
  }

  fill(offset: number, length: number, value: number): void {
    const chunk = Buffer.alloc(Math.min(length, MiB), value);
    for (let done = 0; done < length; done += chunk.length) this.write(offset + done, chunk.subarray(0, length - done));
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #mayWrite(): boolean {
    return !(attempt(() => onHost(this.name, () => accessSync(this.path, constants.W_OK))) instanceof BoardError);
  }
}
