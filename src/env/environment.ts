// The environment: U-Boot's variables, as its manual describes them (doc/usage/environment.rst). Start here, with the
// variables in memory and the flags and callbacks that guard them. persistence.ts loads and saves them: image.ts has
// the stored format, redundancy.ts the rule for two copies, and locations/ a file for each kind of medium.
// configs.ts works out where a board keeps them, and scan/ finds them in an image without being told.
import type { ByteString } from '../../lib/bytes.ts';
import { attempt, BoardError, ERRNO, SilentFailure, silentFailure } from '../../lib/errors.ts';
import { defineTopic } from '../../lib/events.ts';
import { hex } from '../../lib/numbers.ts';
import { parseHex } from '../../lib/parse-number.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Machine } from '../console/machine.ts';
import type { Variable } from '../profile/profile.ts';
import { findAttribute } from './attributes.ts';
import { BUILT_IN_CALLBACKS, CALLBACKS, SETTINGS, type Update } from './callbacks.ts';
import { BUILT_IN_FLAGS, type Change, type Flags, parseFlags } from './flags.ts';
import { EnvTable } from './table.ts';

export interface EnvChange {
  readonly name: ByteString;
  /** Undefined when it was deleted. */
  readonly value: ByteString | undefined;
  readonly previous: ByteString | undefined;
}

export const ENV_CHANGED = defineTopic<EnvChange>('env');

interface Rules extends Flags {
  readonly callback: ByteString | undefined;
}

const TABLE = defineSlot(() => new EnvTable());
const NO_RULES: Rules = { ...parseFlags(), callback: undefined };
const MAX_CACHED_RULES = 4096;

/** The variables, with the flags and callbacks that guard them. */
export class Environment {
  readonly #table: EnvTable;
  readonly #settings: ReturnType<typeof SETTINGS.create>;
  readonly #rules = new Map<ByteString, Rules>();

  constructor(readonly machine: Machine) {
    this.#table = machine.slots.get(TABLE);
    this.#settings = machine.slots.get(SETTINGS);
  }

  /** Where commands load and look when they are given no address. Setting `loadaddr` sets it. */
  get loadAddress(): number {
    return this.#settings.loadAddress ?? this.machine.ram.base;
  }

  set loadAddress(address: number) {
    this.#settings.loadAddress = address;
  }

  get(name: ByteString): ByteString | undefined {
    return this.#table.find(name);
  }

  getHex(name: ByteString): number | undefined {
    const value = this.get(name);
    return value === undefined ? undefined : parseHex(value);
  }

  /** True if the value begins with one of `1yYtT`. */
  getBoolean(name: ByteString): boolean | undefined {
    const value = this.get(name);
    return value === undefined ? undefined : /^[1yYtT]/.test(value);
  }

  /** The names that begin with `prefix`, sorted. */
  names(prefix: ByteString = ''): ByteString[] {
    return this.#table.matching(prefix);
  }

  variables(): Variable[] {
    return this.#table.sorted();
  }

  /**
   * Sets a variable in passing, as `load` sets `filesize`. No value, or an empty one, deletes it. As on a board, a
   * refusal is printed and the caller goes on.
   */
  set(name: ByteString, value: ByteString | undefined): void {
    refusalOf(() => this.setOrFail(name, value));
  }

  setHex(name: ByteString, value: number | bigint): void {
    this.set(name, hex(value));
  }

  /** The same, for a caller that fails if the variable is refused. */
  setOrFail(name: ByteString, value: ByteString | undefined): void {
    if (name === '') throw new SilentFailure('a variable needs a name');
    this.assign({ name, value: value || undefined, force: false, typed: false });
  }

  /** Like `update`, with the checks and messages of `setenv`. */
  assign(update: Update): void {
    const { name, value } = update;
    if (name.includes('=')) this.#refuse(new BoardError(`## Error: illegal character '=' in variable name "${name}"`));
    try {
      this.update(update);
    } catch (thrown) {
      if (thrown instanceof SilentFailure && value !== undefined) {
        this.machine.console.println(`## Error inserting "${name}" variable, errno=${ERRNO[thrown.code]}`);
      }
      throw thrown;
    }
  }

  /**
   * Makes one change if the variable's flags and callback allow it. If not, it prints their reason and throws a
   * `SilentFailure`, with the code `EPERM` for the flags and `EINVAL` for the callback.
   */
  update(update: Update): void {
    const { name, value } = update;
    const previous = this.#table.find(name);
    if (value === undefined && previous === undefined) return;
    const rules = this.rulesOf(name);
    const denial = rules === NO_RULES ? undefined : this.#tryRules(rules, update, previous);
    if (denial) this.#refuse(denial);
    this.#store(name, value, previous);
  }

  /** Drops every variable, whatever its flags. */
  clear(): void {
    for (const [name, previous] of this.variables()) this.#store(name, undefined, previous);
    this.#settings.flagRules = [];
    this.#settings.callbackRules = [];
    this.#rules.clear();
  }

  rulesOf(name: ByteString): Rules {
    let rules = this.#rules.get(name);
    if (!rules) {
      const literally = this.#settings.olderThanFlags.has(name);
      const flags = findAttribute(name, this.#settings.flagRules, BUILT_IN_FLAGS, { literally });
      const callback = findAttribute(name, this.#settings.callbackRules, BUILT_IN_CALLBACKS);
      rules = flags || callback ? { ...parseFlags(flags), callback } : NO_RULES;
      if (this.#rules.size >= MAX_CACHED_RULES) this.#rules.clear();
      this.#rules.set(name, rules);
    }
    return rules;
  }

  #refuse(reason: BoardError): never {
    if (!(reason instanceof SilentFailure)) this.machine.console.println(reason.message);
    throw new SilentFailure(reason.message, reason.code);
  }

  #store(name: ByteString, value: ByteString | undefined, previous: ByteString | undefined): void {
    if (value === undefined) this.#table.delete(name);
    else this.#table.enter(name, value);
    if (value === undefined && this.#settings.olderThanFlags.delete(name)) this.#rules.delete(name);
    const { events } = this.machine;
    if (events.heard(ENV_CHANGED) && value !== previous) events.emit(ENV_CHANGED, { name, value, previous });
  }

  #tryRules(rules: Rules, update: Update, previous: ByteString | undefined): BoardError | undefined {
    return attempt(() => {
      this.#checkFlags(rules, update, previous);
      CALLBACKS.get(rules.callback ?? '')?.(this.machine, update);
      if (rules.callback === 'flags') this.#settings.olderThanFlags = new Set(this.names());
      if (rules.callback === 'flags' || rules.callback === 'callbacks') this.#rules.clear();
      return undefined;
    });
  }

  #checkFlags({ type, access }: Flags, { name, value, force }: Update, previous: ByteString | undefined): void {
    if (value !== undefined && !type.valid.test(value)) {
      const message = `## Error: flags type check failure for "${name}" <= "${value}" (type: ${type.letter})`;
      throw new BoardError(message, 'EPERM');
    }
    if (force) return;
    const change = changeBetween(previous, value);
    let allowed = !access.forbids.includes(change);
    if (change === 'overwrite' && access.onlyFromDefault) {
      const original = this.machine.profile.defaultEnv.find(([other]) => other === name)?.[1] ?? '';
      this.machine.console.println(`oldval: ${previous}  defval: ${original}`);
      allowed = previous === original;
    }
    if (!allowed) throw new BoardError(`## Error: Can't ${change} "${name}"`, 'EPERM');
  }
}

/** Makes a change, and returns its refusal, if any. Other failures, such as a listener's, keep travelling. */
export function refusalOf(change: () => void): SilentFailure | undefined {
  try {
    change();
    return undefined;
  } catch (thrown) {
    return silentFailure(thrown);
  }
}

function changeBetween(previous: ByteString | undefined, value: ByteString | undefined): Change {
  if (value === undefined) return 'delete';
  return previous === undefined ? 'create' : 'overwrite';
}
