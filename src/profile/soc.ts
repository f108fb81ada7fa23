// What the firmware of a real board has built in, as far as it can be told from the board's Linux devicetree.
import type { DtNode } from '../../dts/node.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { GiB, hex } from '../../lib/numbers.ts';

/** Where RAM begins, by the SoC's `compatible`, in the families whose trees leave `/memory` to the firmware. */
const RAM_BASES: readonly (readonly [RegExp, number])[] = [
  [/^allwinner,suniv/, 0x80000000],
  [/^allwinner,sun9i/, 0x20000000],
  [/^allwinner,/, 0x40000000],
  [/^rockchip,(rk30|rk31|rk322|rv1108)/, 0x60000000],
  [/^rockchip,rk3576/, 0x40000000],
  [/^rockchip,/, 0],
  [/^fsl,imx8m/, 0x40000000],
  [/^fsl,imx9/, 0x80000000],
];

/** The folders of Linux's 64-bit trees that are not named by the vendor prefix. */
const VENDOR_FOLDERS: Readonly<Record<string, string>> = { brcm: 'broadcom', fsl: 'freescale', xlnx: 'xilinx' };

export function isRealBoard(tree: DtNode): boolean {
  return tree.has('compatible') && !tree.isCompatible('sandbox');
}

function socOf(tree: DtNode): ByteString {
  return tree.strings('compatible').at(-1) ?? '';
}

export function socVendor(tree: DtNode): ByteString {
  return socOf(tree).split(',')[0] ?? '';
}

/** A Raspberry Pi's boot ROM loads a tree, and U-Boot tells scripts where in `fdt_addr`. */
export function getsTreeFromEarlierStage(tree: DtNode): boolean {
  return tree.string('compatible')?.startsWith('raspberrypi,') ?? false;
}

/** Gives 1 GiB to a tree that has no memory node, if its SoC is known. */
export function addMissingMemory(tree: DtNode): void {
  const base = RAM_BASES.find(([pattern]) => pattern.test(socOf(tree)))?.[1];
  if (base === undefined || tree.child('memory')) return;
  const cells = (property: string, fallback: number, value: number): number[] =>
    (tree.u32(property) ?? fallback) === 1 ? [value] : [0, value];
  tree
    .ensureChild(`memory@${hex(base)}`)
    .setStrings('device_type', 'memory')
    .setCells('reg', ...cells('#address-cells', 2, base), ...cells('#size-cells', 1, GiB));
}

/** `fdtfile` for the tree of this name. Distributions keep 64-bit trees in a folder for each vendor. */
export function installedName(tree: DtNode, name: ByteString): ByteString {
  const sixtyFourBit = tree
    .descendants()
    .some((node) => node.isCompatible('arm,armv8-timer') || node.isCompatible('riscv'));
  const vendor = socVendor(tree);
  return `${sixtyFourBit ? `${VENDOR_FOLDERS[vendor] ?? vendor}/` : ''}${name}.dtb`;
}
