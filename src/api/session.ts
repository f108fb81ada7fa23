import { type ByteString, encodeUtf8 } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { MENU_SCREEN } from '../expo/session.ts';
import type { Rig } from './rig.ts';
import { Screen } from './screen.ts';
import type { Key, RunResult, Session } from './types.ts';

/** What an xterm sends. */
const KEYS: Readonly<Record<Key, string>> = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  home: '\x1b[H',
  end: '\x1b[F',
  pageup: '\x1b[5~',
  pagedown: '\x1b[6~',
  enter: '\r',
  escape: '\x1b',
  tab: '\t',
  'shift-tab': '\x1b[Z',
  backspace: '\x7f',
  delete: '\x1b[3~',
  space: ' ',
  f10: '\x1b[21~',
  'ctrl-c': '\x03',
};

export class KeySession implements Session {
  readonly #rig: Rig;
  readonly #screen = new Screen();
  readonly #result: Promise<RunResult>;
  /** An open menu comes as one whole picture, in place of the console's. */
  #menu: string | undefined;
  #running = true;
  #turn: Promise<void>;

  /** `run` starts the commands. */
  constructor(rig: Rig, run: () => Promise<RunResult>) {
    this.#rig = rig;
    const { input } = rig.port;
    const stopListening = rig.port.listenToText((text) => this.#screen.write(text));
    const stopWatching = rig.firmware.events.on(MENU_SCREEN, (text) => {
      this.#menu = text;
    });
    input.open = true;
    this.#result = Promise.resolve()
      .then(run)
      .finally(() => {
        this.#running = false;
        input.open = false;
        input.onIdle = undefined;
        stopListening();
        stopWatching();
      });
    this.#turn = this.#send('');
  }

  get screen(): string {
    return this.#menu?.trimEnd() ?? this.#screen.text();
  }

  press(...keys: Key[]): Promise<void> {
    this.#turn = this.#turn.then(async () => {
      for (const key of keys) {
        if (!Object.hasOwn(KEYS, key)) {
          const known = Object.keys(KEYS).join(', ');
          throw new BoardError(`there is no key called '${key}': use type(), or one of ${known}`);
        }
        await this.#send(KEYS[key]);
      }
    });
    return this.#takeTurn();
  }

  type(text: string): Promise<void> {
    this.#turn = this.#turn.then(() => this.#send(encodeUtf8(text)));
    return this.#takeTurn();
  }

  async close(): Promise<RunResult> {
    await this.#turn;
    if (this.#running) this.#rig.port.input.open = false;
    return this.#result;
  }

  /** One key's failure is its caller's alone. */
  #takeTurn(): Promise<void> {
    const turn = this.#turn;
    this.#turn = turn.catch(() => {});
    return turn;
  }

  async #send(typed: ByteString): Promise<void> {
    if (!this.#running && typed !== '') throw new BoardError('the commands have ended, and take no more keys');
    await Promise.race([this.#rig.port.type(typed), this.#result]);
  }
}
