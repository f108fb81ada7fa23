import { TOKEN } from '../../../dts/blob.ts';
import type { FlatReader, NodeOffset } from '../../../dts/flat/reader.ts';
import { attempt, SilentFailure } from '../../../lib/errors.ts';
import { readFdt } from '../../boot/working-fdt.ts';
import type { Console } from '../../console/console.ts';
import type { Command } from '../../shell/command.ts';
import { findNode, findProperty, onWorkingTree } from './subcommand.ts';
import { formatValue } from './values.ts';

const MAX_LEVELS = 32;

export const print = printer('print', 'show a node with all below it, or one property', MAX_LEVELS);
export const list = printer('list', 'show a node and the names of its children, or one property', 1);

function printer(name: string, summary: string, levels: number): Command {
  return onWorkingTree({
    name,
    stem: name.charAt(0),
    summary,
    usage: '[<path> [<property>]]',
    run({ ram, console }, address, [path = '/', property]) {
      const fdt = readFdt(ram, address);
      const node = findNode(fdt, path);
      if (property === undefined) {
        // Damage ends the listing without a word.
        const failure = attempt(() => printNode(console, fdt, node, levels));
        return failure ? 1 : 0;
      }
      const { value } = findProperty(fdt, node, property);
      console.println(value.length ? `${property} = ${formatValue(value)}` : `${path} ${property}`);
      return 0;
    },
  });
}

function printNode(console: Console, fdt: FlatReader, node: NodeOffset, levels: number): void {
  for (const { kind, at, depth } of fdt.walk(node)) {
    const level = kind === TOKEN.beginNode || kind === TOKEN.endNode ? depth : depth + 1;
    if (level > levels) continue;
    console.println('\t'.repeat(level) + describe(fdt, kind, at));
    if (kind === TOKEN.beginNode && depth + 1 >= MAX_LEVELS) {
      console.println('Nested too deep, aborting.');
      throw new SilentFailure('the tree is nested too deep', 'E2BIG');
    }
  }
}

function describe(fdt: FlatReader, kind: number, at: number): string {
  if (kind === TOKEN.beginNode) return `${fdt.name(at) || '/'} {`;
  if (kind === TOKEN.endNode) return '};';
  if (kind === TOKEN.nop) return '/* NOP */';
  const { name, value } = fdt.propertyAt(at);
  return value.length ? `${name} = ${formatValue(value)};` : `${name};`;
}
