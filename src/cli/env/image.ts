import { closeSync, fsyncSync, openSync, readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { decodeUtf8 } from '../../../lib/bytes.ts';
import { attempt, BoardError, onHost } from '../../../lib/errors.ts';
import { formatSize } from '../../../lib/numbers.ts';
import { decodeTextFile } from '../../../lib/text-file.ts';
import { ImageFile } from '../../../state/image-file.ts';
import { type FwEnvLine, parseFwEnvConfig } from '../../env/fw-env-config.ts';
import { checkConfig, layoutFor, locate } from '../../env/location.ts';
import { scanCopies } from '../../env/scan/copies.ts';
import { showHex } from '../../env/scan/diagnosis.ts';
import type { Source } from '../../env/scan/sightings.ts';
import { type Placement, StoredEnvironment } from '../../env/scan/stored.ts';
import { presentCopies, type Survey, survey } from '../../env/scan/survey.ts';
import { tell } from '../exit.ts';
import { Progress } from './progress.ts';

/** How the flags choose an environment. Without either, the image must have just one. */
export interface Choice {
  readonly offset?: number | undefined;
  readonly 'env-config'?: string | undefined;
}

export function readConfigText(path: string): string {
  const bytes = onHost(`cannot read ${path}`, () => readFileSync(path));
  return decodeUtf8(decodeTextFile(bytes, path));
}

/** A flash or disk image on the host. It stays open until the tool ends. */
export class HostImage implements Source {
  readonly size: number;
  readonly #file: ImageFile;

  constructor(
    readonly path: string,
    mode: 'read' | 'update' = 'read',
  ) {
    this.#file = new ImageFile(path, path, 0, mode);
    this.size = this.#file.length;
    if (mode === 'update' && this.#file.readOnly) throw new BoardError(`${path} is read-only`, 'EROFS');
  }

  read(offset: number, into: Uint8Array): void {
    this.#file.read(offset, into);
  }

  /** The bytes are on the disk when this returns. */
  write(offset: number, bytes: Uint8Array): void {
    this.#file.write(offset, bytes);
    onHost(`cannot write ${this.path}`, () => {
      const descriptor = openSync(this.path, 'r+');
      fsyncSync(descriptor);
      closeSync(descriptor);
    });
  }

  async survey(): Promise<Survey> {
    const progress = new Progress(`scanning ${this.path} (${formatSize(this.size)})`, this.size);
    const scan = scanCopies(this);
    let step = scan.next();
    for (; !step.done; step = scan.next()) {
      progress.show(step.value);
      // Lets a signal through.
      await setImmediate();
    }
    progress.clear();
    if (!step.value.thorough) tell(`so much of ${this.path} resembles an environment that some was passed over`);
    return survey(this, step.value);
  }

  async environment({ offset, 'env-config': config }: Choice): Promise<StoredEnvironment> {
    if (config === undefined) return new StoredEnvironment(this, await this.#search(offset));
    if (offset !== undefined) throw new BoardError('give --offset or --env-config, not both');
    const lines = parseFwEnvConfig(readConfigText(config), config);
    const stored = attempt(() => new StoredEnvironment(this, this.#place(lines)));
    if (!(stored instanceof BoardError)) return stored;
    throw new BoardError(`${stored.message}; see sandbox env find ${this.path} --env-config ${config}`, stored.code);
  }

  #place(lines: readonly [FwEnvLine, ...FwEnvLine[]]): Placement {
    const [{ size }] = lines;
    const device = this.path;
    const places = lines.map(({ offset }) => ({ device, offset: locate({ device, offset }, size, this.size) }));
    const config = { location: 'hostfs', size, places, ...layoutFor('hostfs', places.length) };
    // `env find` names a lone redundant copy twice, which is one place and no overlap.
    const offsets = [...new Set(places.map(({ offset }) => offset))];
    checkConfig({ ...config, places: places.slice(0, offsets.length) });
    return { size, header: config.header, offsets };
  }

  async #search(offset: number | undefined): Promise<Placement> {
    const { environments, damaged } = await this.survey();
    const [chosen, rival] = environments.filter(
      (found) => offset === undefined || presentCopies(found).some((copy) => copy.offset === offset),
    );
    if (chosen && !rival) {
      const offsets = presentCopies(chosen).map((copy) => copy.offset);
      return { size: chosen.size, header: chosen.redundant ? 'flagged' : 'plain', offsets };
    }
    const places = environments.map((found) => showHex(found.offset)).join(', ');
    if (rival) throw new BoardError(`${this.path} has environments at ${places}: choose one with --offset`);
    if (offset !== undefined && places) {
      throw new BoardError(`${this.path} has no environment at ${showHex(offset)}, only at ${places}`, 'ENOENT');
    }
    const remains = damaged.length ? `, only variables with a bad CRC at ${damaged.map(showHex).join(', ')}` : '';
    throw new BoardError(`${this.path} has no environment${remains}`, 'ENOENT');
  }
}
