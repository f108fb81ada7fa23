import { encodeUtf8 } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { WARNING, type Warning } from '../../../lib/events.ts';
import { MiB } from '../../../lib/numbers.ts';
import type { Store } from '../../../state/store.ts';
import type { Machine } from '../../console/machine.ts';
import type { EnvConfig } from '../../profile/env-config.ts';
import { scanCopies } from './copies.ts';
import { configLines, diagnose, type Expectation, showHex } from './diagnosis.ts';
import { type Survey, survey } from './survey.ts';

/** The board is waiting, so a large disk is left to `sandbox env find`. */
const REACH = 64 * MiB;

interface Searched extends Survey {
  readonly name: string;
  readonly size: number;
}

/** Warns of why a load found a bad CRC. It says nothing of media with no trace of an environment: they are new. */
export function explainBadCrc({ storage, events }: Machine, config: EnvConfig): void {
  const ofDevices = storage.list().filter(({ spec }) => !spec.held);
  const media = ofDevices.flatMap((store) => {
    const searched = attempt(() => search(store));
    return searched instanceof BoardError ? [] : [searched];
  });
  const explanation = misplaced(media, config) ?? damaged(media);
  if (!explanation) return;
  const { message, fix } = explanation;
  events.emit(WARNING, { rule: 'env-bad-crc', message: `bad CRC in ${config.location}: ${message}`, fix });
}

function search(store: Store): Searched {
  const source = { size: Math.min(store.size, REACH), read: store.read.bind(store) };
  const scan = scanCopies(source);
  let step = scan.next();
  while (!step.done) step = scan.next();
  return { name: encodeUtf8(store.spec.name), size: store.size, ...survey(source, step.value) };
}

function misplaced(media: readonly Searched[], config: EnvConfig): Omit<Warning, 'rule'> | undefined {
  const expected: Expectation = {
    size: config.size,
    redundant: config.header === 'flagged',
    copies: config.places.map(({ device, file, offset }) => ({
      offset,
      within: file ?? (/[:#]/.test(device) ? device : undefined),
    })),
  };
  const [best] = media
    .flatMap(({ name, size, environments }) => {
      const diagnosis = diagnose(expected, environments, size);
      return diagnosis ? [{ name, ...diagnosis }] : [];
    })
    .sort((a, b) => a.problems.length - b.problems.length);
  if (!best) return undefined;
  const { name, environment, problems } = best;
  const why = problems.length ? problems.join('; ') : 'the board looks elsewhere';
  const lines = configLines(environment, name).map((line) => `'${line}'`);
  return {
    message: `${name} has an environment at ${showHex(environment.offset)}, but ${why}`,
    fix: `mend the tree, or give --env-config a file with ${lines.join(' and ')}`,
  };
}

function damaged(media: readonly Searched[]): Omit<Warning, 'rule'> | undefined {
  const medium = media.find(({ damaged }) => damaged.length > 0);
  if (!medium) return undefined;
  const offsets = medium.damaged.map(showHex).join(' and ');
  return {
    message: `${medium.name} has variables at ${offsets}, but they are damaged: no size makes their CRC right`,
    fix: 'restore the image, or let saveenv write a new environment',
  };
}
