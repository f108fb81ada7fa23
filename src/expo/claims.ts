import { CMOS_SIZE, TIME_END, TIME_START } from '../../drivers/rtc/registers.ts';
import type { DtNode } from '../../dts/node.ts';
import { hex } from '../../lib/numbers.ts';
import { bitsOf, fits, MAX_BIT_LENGTH, toPattern } from './bit-fields.ts';
import { type BitField, EXPOID_BASE_ID, type Item } from './model.ts';
import type { Problems } from './problems.ts';

/** Hands out what no two parts of a layout may share: IDs, setting names and CMOS bits. */
export class Claims {
  readonly #ids = new Map<number, DtNode>();
  readonly #names = new Map<string, DtNode>();
  readonly #bits = new Map<number, DtNode>();

  constructor(
    private readonly problems: Problems,
    private readonly dynamicStart: number | undefined,
  ) {}

  /** Claims the IDs that a property must have, and returns them. */
  ids(node: DtNode, property: string): number[] {
    const { problems, dynamicStart } = this;
    problems.require(node, property);
    const ids = node.cells(property);
    for (const id of ids) {
      const owner = this.#ids.get(id);
      if (owner) problems.mistake(node, property, `ID ${id} is repeated: ${owner.path} has it already`);
      else this.#ids.set(id, node);
      if (id < EXPOID_BASE_ID) {
        problems.advice(node, property, `ID ${id} is reserved: start from EXPOID_BASE_ID (${EXPOID_BASE_ID})`);
      } else if (dynamicStart !== undefined && id >= dynamicStart) {
        problems.advice(node, property, `ID ${id} is not below dynamic-start (${dynamicStart})`);
      }
    }
    return ids;
  }

  name(node: DtNode): void {
    const owner = this.#names.get(node.name);
    if (owner) this.problems.mistake(node, undefined, `it is saved under the same name as ${owner.path}`);
    else this.#names.set(node.name, node);
  }

  /** A menu's place in CMOS RAM, if it has one. */
  bits(node: DtNode, items: readonly Item[]): BitField | undefined {
    const { problems } = this;
    const start = node.u32('start-bit');
    const length = node.u32('bit-length');
    if (start === undefined && length === undefined) return undefined;
    if (start === undefined || length === undefined) {
      const lone = start === undefined ? 'bit-length' : 'start-bit';
      problems.mistake(node, lone, 'start-bit and bit-length go together');
      return undefined;
    }
    if (length < 1 || length > MAX_BIT_LENGTH) {
      problems.fatal(node, 'bit-length', `bit-length is 1 to ${MAX_BIT_LENGTH}, not ${length}`);
      return undefined;
    }
    const field = { start, length };
    this.#checkPlace(node, field);
    this.#checkValues(node, field, items);
    return field;
  }

  #checkPlace(node: DtNode, field: BitField): void {
    const { start, length } = field;
    const { problems } = this;
    const bits = `CMOS bits 0x${hex(start)} to 0x${hex(start + length - 1)}`;
    const lastBit = CMOS_SIZE * 8 - 1;
    if (start + length - 1 > lastBit) {
      problems.mistake(node, 'start-bit', `${bits} end past the last one, 0x${hex(lastBit)}`);
    }
    if (bitsOf(field).some(({ register }) => register >= TIME_START && register < TIME_END)) {
      problems.advice(node, 'start-bit', `${bits} are in the clock's time registers`);
    }
    const owners = new Set<DtNode>();
    for (let bit = start; bit < start + length; bit++) {
      const owner = this.#bits.get(bit);
      if (owner) owners.add(owner);
      else this.#bits.set(bit, node);
    }
    for (const owner of owners) problems.mistake(node, 'start-bit', `${bits} overlap those of ${owner.path}`);
  }

  #checkValues(node: DtNode, field: BitField, items: readonly Item[]): void {
    const property = node.has('item-value') ? 'item-value' : 'bit-length';
    const patterns = new Set<number>();
    for (const { value } of items) {
      const pattern = toPattern(value, field);
      if (!fits(value, field)) {
        this.problems.mistake(node, property, `value ${value} is too wide for a bit-length of ${field.length}`);
      } else if (patterns.has(pattern)) {
        this.problems.mistake(node, property, `value ${value} has the same CMOS bits as an earlier item`);
      } else {
        patterns.add(pattern);
      }
    }
  }
}
