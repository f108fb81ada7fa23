import shippedLayout from '../../dts/boards/setup.dts?raw';
import { compileSource } from '../../dts/compile.ts';
import type { DtNode } from '../../dts/node.ts';
import { encodeUtf8 } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Machine } from '../console/machine.ts';
import { buildExpo } from './build.ts';
import { type Expo, Values } from './model.ts';
import { describeProblem } from './problems.ts';

/** The loaded menu. `values` is replaced whole, so that a failure halfway changes nothing. */
export interface Cedit {
  readonly expo: Expo;
  values: Values;
}

const LOADED = defineSlot<Cedit | undefined>(() => undefined);

export function loadExpo({ slots }: Machine, expo: Expo): Cedit {
  const cedit = { expo, values: new Values() };
  slots.set(LOADED, cedit);
  return cedit;
}

/** The menu that was loaded last, or else the one that the board comes with. */
export function currentCedit(machine: Machine): Cedit {
  return machine.slots.get(LOADED) ?? loadExpo(machine, boardExpo(machine.tree));
}

/** A `/cedit` node holds a layout, or stands for the shipped one if it has no children. */
function boardExpo(tree: DtNode): Expo {
  const node = tree.child('cedit');
  if (!node?.isCompatible('sandboard,cedit') || !node.enabled) throw new BoardError('No expo loaded', 'ENOENT');
  const layout = node.children.length ? node : compileSource(encodeUtf8(shippedLayout), { file: 'setup.dts' }).root;
  const { expo, problems } = buildExpo(layout);
  if (expo) return expo;
  const causes = problems.filter(({ severity }) => severity === 'fatal');
  throw new BoardError(causes.map((problem) => describeProblem(problem, 'devicetree', () => undefined)).join('\n'));
}
