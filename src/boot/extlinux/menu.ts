import type { ByteString } from '../../../lib/bytes.ts';
import { BoardError, expectedFailure } from '../../../lib/errors.ts';
import { NOTICE } from '../../../lib/events.ts';
import { alignUp } from '../../../lib/numbers.ts';
import type { Console } from '../../console/console.ts';
import { readLine } from '../../console/line-editor.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type Config, type Label, parseConfig } from './config.ts';
import { type FileSource, Retriever } from './files.ts';
import { bootLabel, LabelSkipped } from './label.ts';

const POLL_MICROS = 100_000;
const INCLUDE_ALIGNMENT = 4;

/** A configuration, and where it lies in RAM. */
export interface LoadedConfig {
  readonly text: ByteString;
  readonly address: number;
}

export interface MenuOptions {
  /** Shows the menu even if the configuration does not ask for that. */
  readonly prompt?: boolean;
  /** Takes the `fallback` label as the default. */
  readonly fallback?: boolean;
}

/** Tries the chosen label, and then the others. It returns if none of them starts a kernel. */
export async function bootConfig(
  firmware: Firmware,
  source: FileSource,
  loaded: LoadedConfig,
  options: MenuOptions = {},
): Promise<void> {
  const { console } = firmware;
  const files = new Retriever(firmware, source);
  const config = await readConfig(firmware, files, loaded);
  const preferred = defaultLabel(firmware, config, options);
  const showsMenu = (config.prompt || options.prompt) && config.labels.length > 0;
  const asked = showsMenu ? await ask(firmware, config) : undefined;
  if (asked === 'interrupted') return;
  const chosen = asked ?? preferred;
  const others = config.labels.filter((label) => label !== chosen);
  for (const label of chosen ? [chosen, ...others] : others) {
    await console.breathe();
    console.println(menuLine(label));
    try {
      await bootLabel(firmware, files, label);
    } catch (thrown) {
      if (!(thrown instanceof LabelSkipped)) throw thrown;
      console.println(thrown.message);
    }
    if (label === chosen && label.localboot !== undefined) break;
  }
}

async function readConfig({ console }: Firmware, files: Retriever, { text, address }: LoadedConfig): Promise<Config> {
  // Included files go after the configuration and its NUL.
  const includeAddress = alignUp(address + text.length + 1, INCLUDE_ALIGNMENT);
  try {
    return await parseConfig(text, {
      println: (line) => console.println(line),
      include: (path) => files.retrieveText(path, includeAddress),
    });
  } catch (thrown) {
    throw new BoardError(`${expectedFailure(thrown).message}\nError parsing config file`);
  }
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
  const name = fallback ? (config.fallback ?? config.default) : config.default;
  return named(override) ?? named(name);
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
