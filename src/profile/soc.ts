// What the firmware of a real board knows of its SoC, as far as it can be told from the board's Linux devicetree.
import type { DtNode } from '../../dts/node.ts';
import type { ByteString } from '../../lib/bytes.ts';

export interface Soc {
  /** Where RAM begins, in the families whose trees leave `/memory` to the firmware. */
  readonly ramBase: number | undefined;
  /** What `fdtfile` begins with. Distributions keep 64-bit trees in a folder for each vendor. */
  readonly treeFolder: ByteString;
  /** Whether an earlier stage loads a tree, and U-Boot tells scripts where in `fdt_addr`. */
  readonly getsTreeFromEarlierStage: boolean;
  /** Whether a boot script on a card finds that card's number in `mmc_bootdev`. */
  readonly setsMmcBootdev: boolean;
}

interface Family {
  /** Matches the SoC's name, which is the last `compatible` of the tree. */
  readonly soc: RegExp;
  readonly ramBase: number;
  readonly setsMmcBootdev?: boolean;
}

/** The first row that matches counts. */
const FAMILIES: readonly Family[] = [
  { soc: /^allwinner,suniv/, ramBase: 0x80000000, setsMmcBootdev: true },
  { soc: /^allwinner,sun9i/, ramBase: 0x20000000, setsMmcBootdev: true },
  { soc: /^allwinner,/, ramBase: 0x40000000, setsMmcBootdev: true },
  { soc: /^rockchip,(rk30|rk31|rk322|rv1108)/, ramBase: 0x60000000 },
  { soc: /^rockchip,rk3576/, ramBase: 0x40000000 },
  { soc: /^rockchip,/, ramBase: 0 },
  { soc: /^fsl,imx8m/, ramBase: 0x40000000 },
  { soc: /^fsl,imx9/, ramBase: 0x80000000 },
];

/** The folders of Linux's 64-bit trees that are not named by the vendor prefix. */
const VENDOR_FOLDERS: Readonly<Record<string, string>> = { brcm: 'broadcom', fsl: 'freescale', xlnx: 'xilinx' };

export function isRealBoard(tree: DtNode): boolean {
  return tree.has('compatible') && !tree.isCompatible('sandbox');
}

export function socOf(tree: DtNode): Soc {
  const name = tree.strings('compatible').at(-1) ?? '';
  const [vendor = ''] = name.split(',');
  const family = FAMILIES.find(({ soc }) => soc.test(name));
  return {
    ramBase: family?.ramBase,
    treeFolder: isRealBoard(tree) && is64Bit(tree) ? `${VENDOR_FOLDERS[vendor] ?? vendor}/` : '',
    getsTreeFromEarlierStage: tree.string('compatible')?.startsWith('raspberrypi,') ?? false,
    setsMmcBootdev: family?.setsMmcBootdev ?? false,
  };
}

function is64Bit(tree: DtNode): boolean {
  return tree.descendants().some((node) => node.isCompatible('arm,armv8-timer') || node.isCompatible('riscv'));
}
