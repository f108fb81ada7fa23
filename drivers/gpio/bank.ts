import type { ByteString } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { defineSlot } from '../../lib/slots.ts';
import { type Device, type Driver, defineClass, type Hardware } from '../model/driver.ts';
import { BUTTONS_COMPATIBLE, GPIO_FLAG, lineSpec } from './binding.ts';

export type Level = 0 | 1;

const MAX_LINES = 1024;

/** A line's registers, and which driver has claimed it. */
interface Registers {
  output: boolean;
  latch: Level;
  pull: Level | undefined;
  owner: ByteString | undefined;
}

const POWER_ON: Readonly<Registers> = { output: false, latch: 0, pull: undefined, owner: undefined };
const REGISTERS = defineSlot(() => new Map<number, Registers>());

/** What the world outside puts on the lines, by their names. */
const DRIVEN = defineSlot(() => new Map<string, Level>());

/** One line of a bank. Looking at it probes nothing. */
export class Pin {
  /** As commands spell it: `a5`. */
  readonly name: ByteString;

  constructor(
    readonly bank: Device,
    readonly line: number,
  ) {
    this.name = `${bankName(bank)}${line}`;
  }

  get registers(): Readonly<Registers> {
    return this.bank.slots.get(REGISTERS).get(this.line) ?? POWER_ON;
  }

  /** An input that nothing drives or pulls keeps the level that it last put out. */
  get level(): Level {
    const { output, latch, pull } = this.registers;
    if (output) return latch;
    return this.driven ?? pull ?? (this.#hasButtonToGround ? 1 : latch);
  }

  get driven(): Level | undefined {
    return this.bank.hardware.outside.get(DRIVEN).get(this.#wire);
  }

  /** From outside the board. Undefined lets the line go. */
  drive(level: Level | undefined): void {
    const driven = this.bank.hardware.outside.get(DRIVEN);
    if (level === undefined) driven.delete(this.#wire);
    else driven.set(this.#wire, level);
  }

  configure(changes: Partial<Registers>): void {
    this.bank.use();
    this.bank.slots.get(REGISTERS).set(this.line, { ...this.registers, ...changes });
  }

  get #wire(): string {
    return `${this.bank.node.path}:${this.line}`;
  }

  /** A board has a pull-up resistor on such a line, whether or not its tree says so. */
  get #hasButtonToGround(): boolean {
    const groups = this.bank.hardware.devices.all().filter(({ node }) => node.isCompatible(BUTTONS_COMPATIBLE));
    return groups
      .flatMap(({ children }) => children.map(({ node }) => lineSpec(node)))
      .some(
        (spec) => spec?.controller === this.bank.node && spec.line === this.line && spec.flags & GPIO_FLAG.ACTIVE_LOW,
      );
  }
}

export const GPIO = defineClass<undefined>('gpio');

export const bankName = ({ node }: Device): ByteString => node.string('gpio-bank-name') ?? '';

export function lineCount({ node }: Device): number {
  return node.u32('sandbox,gpio-count') ?? node.u32('ngpios') ?? 0;
}

export function pinsOf(bank: Device): Pin[] {
  return Array.from({ length: lineCount(bank) }, (_, line) => new Pin(bank, line));
}

/** A pin's index in this list is its number. */
export function allPins({ devices }: Pick<Hardware, 'devices'>): Pin[] {
  return devices.list(GPIO).flatMap(pinsOf);
}

export const gpioDriver: Driver<undefined> = {
  name: 'sandbox_gpio',
  class: GPIO,
  compatible: ['sandbox,gpio'],
  probe: () => undefined,
  check(bank) {
    if (lineCount(bank) > MAX_LINES) throw new BoardError(`${bank.node.path}: a bank has at most ${MAX_LINES} lines`);
  },
};
