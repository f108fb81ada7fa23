import type { ByteString } from '../../../lib/bytes.ts';
import { expectedFailure } from '../../../lib/errors.ts';
import { NOTICE } from '../../../lib/events.ts';
import { alignUp } from '../../../lib/numbers.ts';
import type { Console } from '../../console/console.ts';
import { readLine } from '../../console/line-editor.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type Config, type Label, parseConfig } from './config.ts';
import { type FileSource, Retriever } from './files.ts';
import { bootLabel } from './label.ts';

const POLL_MICROS = 100_000;

export interface MenuOptions {
  /** Shows the menu even if the configuration does not ask for that. */
  readonly prompt?: boolean;
  /** Takes the `fallback` label as the default. */
  readonly fallback?: boolean;
}

/**
 * Boots from the configuration `text`. Included files are loaded after `address + text.length`, where it lies in RAM
 * itself. Returns false if it cannot be parsed, and true if no label started a kernel.
 */
export async function bootConfig(
  firmware: Firmware,
  source: FileSource,
  { text, address }: { readonly text: ByteString; readonly address: number },
  options: MenuOptions = {},
): Promise<boolean> {
  const { console } = firmware;
  const files = new Retriever(firmware, source);
  const config = await parseConfig(text, {
    println: (line) => console.println(line),
    include: (path) => files.retrieveText(path, alignUp(address + text.length + 1, 4)),
  }).catch((thrown) => console.println(`${expectedFailure(thrown).message}\nError parsing config file`));
  if (!config) return false;

  const preferred = defaultLabel(firmware, config, options);
  const asked = (config.prompt || options.prompt) && config.labels.length > 0 ? await ask(firmware, config) : undefined;
  if (asked === 'interrupted') return true;
  const chosen = asked ?? preferred;
  for (const label of new Set(chosen ? [chosen, ...config.labels] : config.labels)) {
    await console.breathe();
    console.println(menuLine(label));
    await bootLabel(firmware, files, label);
    if (label === chosen && label.localboot !== undefined) break;
  }
  return true;
}

function menuLine(label: Label): ByteString {
  return `${label.number}:\t${label.title ?? label.name}`;
}

function defaultLabel({ env, console }: Firmware, config: Config, { fallback }: MenuOptions): Label | undefined {
  const named = (name: ByteString | undefined): Label | undefined =>
    config.labels.findLast((label) => label.name === name);
  const override = env.get('pxe_label_override');
  if (override !== undefined && !named(override)) console.println(`Missing override pxe label: ${override}`);
  if (fallback && config.fallback !== undefined) console.println('Setting use of fallback');
  else if (fallback) console.println('Selected fallback option, but not set');
  return named(override) ?? named((fallback && config.fallback) || config.default);
}

/** Undefined stands for the default label. */
async function ask({ console, events }: Firmware, config: Config): Promise<Label | 'interrupted' | undefined> {
  const seconds = Math.ceil(config.timeout / 10);
  for (;;) {
    if (config.title !== undefined) console.println(config.title);
    for (const label of config.labels) console.println(menuLine(label));
    console.print('Enter choice: ');
    if (!(await waitForKey(console, seconds))) {
      if (seconds <= 0) events.emit(NOTICE, 'the menu has no timeout, so a board would wait here; taking the default');
      return undefined;
    }
    const entry = await readLine(console, { prompt: '' });
    if (entry.kind === 'interrupted') {
      console.println('<INTERRUPT>');
      return 'interrupted';
    }
    if (entry.kind === 'ended') return undefined;
    const label = /^[1-9]\d*$/.test(entry.text) ? config.labels[Number(entry.text) - 1] : undefined;
    if (label) return label;
    console.println(`${entry.text} not found`);
  }
}

/** For ever if `seconds` is 0, but never longer than a key can still come. */
async function waitForKey(console: Console, seconds: number): Promise<boolean> {
  if (seconds <= 0) return console.waitForInput();
  for (let left = seconds * 1e6; left > 0 && console.port.input.open; left -= POLL_MICROS) {
    if (await console.waitForInput(POLL_MICROS)) return true;
  }
  return console.waitForInput(0);
}
