import type { ByteString } from '../../lib/bytes.ts';
import { hex } from '../../lib/numbers.ts';
import { parseHex } from '../../lib/parse-number.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Machine } from '../console/console.ts';
import { EnvTable, type Variable } from './table.ts';

const TABLE = defineSlot(() => new EnvTable());

export class Environment {
  /** Where commands load and look when they are given no address. Setting `loadaddr` sets it. */
  loadAddress = 0;

  constructor(
    private readonly machine: Machine,
    readonly defaults: readonly Variable[],
  ) {}

  get(name: ByteString): ByteString | undefined {
    return this.machine.slots.get(TABLE).find(name);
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

  /** Sets a variable as a command does; no value, or an empty one, deletes it. A refusal is printed, and is false. */
  set(name: ByteString, value: ByteString | undefined): boolean {
    if (value) this.machine.slots.get(TABLE).enter(name, value);
    else this.machine.slots.get(TABLE).delete(name);
    return true;
  }

  setHex(name: ByteString, value: number | bigint): boolean {
    return this.set(name, hex(value));
  }

  /** The names that begin with `prefix`, sorted. */
  names(prefix: ByteString = ''): ByteString[] {
    return this.machine.slots.get(TABLE).matching(prefix);
  }

  variables(): Variable[] {
    return this.machine.slots.get(TABLE).sorted();
  }
}
