import { RTC } from '../../drivers/rtc/rtc.ts';
import type { DtNode } from '../../dts/node.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { parseDecimal } from '../../lib/parse-number.ts';
import type { Firmware } from '../shell/firmware.ts';

const IN_RTC = 'u-boot,bootcount-rtc';
/** Follows the count in the RTC, and tells it from what a flat battery leaves. */
const RTC_MAGIC = 0xbc;

export interface BootCounter {
  load(): number;
  store(count: number): Promise<unknown> | undefined;
}

/** In the RTC if the tree has a node for that, and otherwise in the environment. */
export function bootCounter(firmware: Firmware): BootCounter {
  const node = counterNode(firmware.tree);
  return node ? inRtc(firmware, node) : inEnvironment(firmware);
}

function counterNode(tree: DtNode): DtNode | undefined {
  const path = tree.child('chosen')?.string('u-boot,bootcount-device');
  const candidates = [...(path ? [tree.find(path)] : []), ...tree.children];
  return candidates.find((node) => node?.isCompatible(IN_RTC) && node.enabled);
}

function inRtc({ devices }: Firmware, node: DtNode): BootCounter {
  const rtc = devices.at(node.follow('rtc'))?.as(RTC);
  if (!rtc) throw new BoardError(`${node.path}: rtc does not point to an RTC of this board`, 'ENODEV');
  const offset = node.u32('offset') ?? 0;
  return {
    load() {
      const [count = 0, magic] = rtc.read(offset, 2);
      return magic === RTC_MAGIC ? count : 0;
    },
    store: (count) => void rtc.write(offset, Uint8Array.of(count, RTC_MAGIC)),
  };
}

/** It counts only during an upgrade, to spare the flash. */
function inEnvironment(firmware: Firmware): BootCounter {
  const upgrading = (): boolean => decimal(firmware, 'upgrade_available') !== 0;
  return {
    load: () => (upgrading() ? decimal(firmware, 'bootcount') : 0),
    store(count) {
      if (!upgrading()) return undefined;
      firmware.env.set('bootcount', String(count));
      return firmware.shell.runCommand(['saveenv']);
    },
  };
}

function decimal({ env }: Firmware, name: string): number {
  return parseDecimal(env.get(name) ?? '');
}

/** Counts one more boot, on a board that is set up for that. Returns the variable that holds what to run. */
export async function countBoot(firmware: Firmware): Promise<'bootcmd' | 'altbootcmd'> {
  const { env, console, tree } = firmware;
  const configured = ['bootlimit', 'upgrade_available'].some((name) => env.get(name) !== undefined);
  if (!configured && !counterNode(tree)) return 'bootcmd';
  const count = attempt(() => bootCounter(firmware).load() + 1);
  if (count instanceof BoardError) {
    console.println(`Cannot count this boot: ${count.message}`);
    return 'bootcmd';
  }
  await bootCounter(firmware).store(count);
  env.set('bootcount', String(count));
  const limit = decimal(firmware, 'bootlimit');
  if (limit === 0 || count <= limit) return 'bootcmd';
  console.println(`Warning: Bootlimit (${limit}) exceeded.${env.get('altbootcmd') ? ' Using altbootcmd.' : ''}`);
  return 'altbootcmd';
}
