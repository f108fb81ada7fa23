import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { CHANNELS, SAMPLE_RATE } from '../../drivers/sound/sound.ts';
import { BoardError, onHost } from '../../lib/errors.ts';
import { newRecord, text, u16le, u32le } from '../../lib/record.ts';

/** A RIFF chunk that holds a format chunk and the head of a data chunk. Each size counts what follows it. */
const HEADER = {
  riffId: text(0, 4),
  riffSize: u32le(4),
  waveId: text(8, 4),
  formatId: text(12, 4),
  formatSize: u32le(16),
  formatTag: u16le(20),
  channels: u16le(22),
  samplesPerSec: u32le(24),
  avgBytesPerSec: u32le(28),
  blockAlign: u16le(32),
  bitsPerSample: u16le(34),
  dataId: text(36, 4),
  dataSize: u32le(40),
};
const HEADER_SIZE = 44;
const SAMPLE_SIZE = 2;
const PCM = 1;
const MAX_DATA = 2 ** 32 - HEADER_SIZE;

function header(dataSize: number): Buffer {
  return newRecord(HEADER, HEADER_SIZE, {
    riffId: 'RIFF',
    riffSize: HEADER_SIZE - HEADER.waveId.offset + dataSize,
    waveId: 'WAVE',
    formatId: 'fmt ',
    formatSize: HEADER.dataId.offset - HEADER.formatTag.offset,
    formatTag: PCM,
    channels: CHANNELS,
    samplesPerSec: SAMPLE_RATE,
    avgBytesPerSec: SAMPLE_RATE * CHANNELS * SAMPLE_SIZE,
    blockAlign: CHANNELS * SAMPLE_SIZE,
    bitsPerSample: 8 * SAMPLE_SIZE,
    dataId: 'data',
    dataSize,
  });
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
    if (this.#size + samples.byteLength > MAX_DATA) {
      throw new BoardError(`${this.path} is full: a WAV file holds 4 GiB`, 'EFBIG');
    }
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
