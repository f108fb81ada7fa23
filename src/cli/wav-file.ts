import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { CHANNELS, SAMPLE_RATE } from '../../drivers/sound/sound.ts';
import { BoardError, onHost } from '../../lib/errors.ts';

const HEADER_SIZE = 44;
const SAMPLE_SIZE = 2;
const PCM = 1;
const MAX_DATA = 2 ** 32 - HEADER_SIZE;

function header(dataSize: number): Buffer {
  const bytes = Buffer.from('RIFF    WAVEfmt                     data    ');
  bytes.writeUInt32LE(HEADER_SIZE - 8 + dataSize, 4);
  bytes.writeUInt32LE(16, 16);
  bytes.writeUInt16LE(PCM, 20);
  bytes.writeUInt16LE(CHANNELS, 22);
  bytes.writeUInt32LE(SAMPLE_RATE, 24);
  bytes.writeUInt32LE(SAMPLE_RATE * CHANNELS * SAMPLE_SIZE, 28);
  bytes.writeUInt16LE(CHANNELS * SAMPLE_SIZE, 32);
  bytes.writeUInt16LE(8 * SAMPLE_SIZE, 34);
  bytes.writeUInt32LE(dataSize, 40);
  return bytes;
}

/** A recording that is a whole WAV file after each write. */
export class WavFile {
  readonly #descriptor: number;
  #size = 0;

  constructor(private readonly path: string) {
    this.#descriptor = this.#onFile(() => openSync(path, 'w'));
    this.#onFile(() => writeFileSync(this.#descriptor, header(0)));
  }

  append(samples: Int16Array): void {
    if (this.#size + samples.byteLength > MAX_DATA)
      throw new BoardError(`${this.path} is full: a WAV file holds 4 GiB`, 'EFBIG');
    this.#onFile(() => {
      writeFileSync(this.#descriptor, samples);
      this.#size += samples.byteLength;
      writeSync(this.#descriptor, header(this.#size), 0, HEADER_SIZE, 0);
    });
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #onFile<T>(call: () => T): T {
    return onHost(`cannot write ${this.path}`, call);
  }
}
