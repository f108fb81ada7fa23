import type { DtNode } from '../../dts/node.ts';
import { type DeviceClass, type Driver, defineClass } from './driver.ts';

/** Which driver a node has. Bindings never change, so forks and power cycles share them. */
export interface Binding {
  readonly node: DtNode;
  readonly driver: Driver;
  readonly parent: Binding | undefined;
  readonly children: Binding[];
  seq: number;
}

function container(name: string, compatible: string[]): Driver<undefined> {
  return { name, class: defineClass(name), compatible, children: 'by-compatible', probe: () => undefined };
}

const rootDriver = container('root', []);
const simpleBus = container('simple_bus', ['simple-bus']);

/** Binds the tree by `compatible`, in its own order. Unknown and disabled nodes are left alone. */
export function bindTree(root: DtNode, drivers: readonly Driver[]): Binding[] {
  const byCompatible = new Map<string, Driver>();
  for (const driver of [simpleBus, ...drivers]) {
    for (const name of driver.compatible) byCompatible.set(name, driver);
  }
  const match = (node: DtNode): Driver | undefined =>
    byCompatible.get(node.strings('compatible').find((name) => byCompatible.has(name)) ?? '');

  const bindings: Binding[] = [];
  const bind = (node: DtNode, driver: Driver, parent: Binding | undefined): void => {
    const binding = { node, driver, parent, children: [], seq: -1 };
    bindings.push(binding);
    parent?.children.push(binding);
    if (!driver.children) return;
    for (const child of node.children) {
      const childDriver = driver.children === 'by-compatible' ? match(child) : driver.children;
      if (childDriver && child.enabled) bind(child, childDriver, binding);
    }
  };
  bind(root, rootDriver, undefined);
  for (const deviceClass of new Set(bindings.map((binding) => binding.driver.class))) {
    numberClass(root, deviceClass, bindings);
  }
  return bindings;
}

/** Aliases fix some numbers; the other devices follow the highest alias. */
function numberClass(root: DtNode, deviceClass: DeviceClass<unknown>, bindings: Binding[]): void {
  const aliased = new Map<DtNode | undefined, number>();
  let next = 0;
  for (const alias of root.child('aliases')?.properties.keys() ?? []) {
    const digits = alias.startsWith(deviceClass.name) ? alias.slice(deviceClass.name.length) : '';
    if (!/^\d+$/.test(digits)) continue;
    aliased.set(root.find(alias), Number(digits));
    next = Math.max(next, Number(digits) + 1);
  }
  for (const binding of bindings) {
    if (binding.driver.class === deviceClass) binding.seq = aliased.get(binding.node) ?? next++;
  }
}
