import type { DtNode } from '../../dts/node.ts';

export const BUTTONS_COMPATIBLE = 'gpio-keys';

/** The flags cell of a `gpios` property. */
export const GPIO_FLAG = { ACTIVE_LOW: 1, PULL_UP: 0x10, PULL_DOWN: 0x20 } as const;

export interface LineSpec {
  readonly controller: DtNode;
  readonly line: number;
  readonly flags: number;
}

/** The first line of a node's `gpios`. A hog is a child of its controller, and leaves the phandle out. */
export function lineSpec(node: DtNode): LineSpec | undefined {
  const isHog = node.has('gpio-hog');
  const controller = isHog ? node.parent : node.follow('gpios');
  const [line, flags = 0] = node.cells('gpios').slice(isHog ? 0 : 1);
  if (!controller || line === undefined) return undefined;
  return { controller, line, flags: (controller.u32('#gpio-cells') ?? 2) > 1 ? flags : 0 };
}
