import { RTC } from '../../drivers/rtc/rtc.ts';
import type { DtNode } from '../../dts/node.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { parseDecimal } from '../../lib/parse-number.ts';
import { newRecord, readRecord, u8 } from '../../lib/record.ts';
import { saveAndReport } from '../env/report.ts';
import type { Firmware } from '../shell/firmware.ts';
import { callAs } from './direct-call.ts';

const IN_RTC = 'u-boot,bootcount-rtc';
const RTC_RECORD = { count: u8(0), magic: u8(1) };
const RTC_RECORD_SIZE = 2;
/** Tells a count from what a flat battery leaves. */
const RTC_MAGIC = 0xbc;

export interface BootCounter {
  load(): number;
  store(count: number): Promise<void>;
}

/** In the RTC if the tree has a node for that, and otherwise in the environment. */
export function bootCounter(firmware: Firmware): BootCounter {
  const node = counterNode(firmware.tree);
  return node ? inRtc(firmware, node) : inEnvironment(firmware);
}

function counterNode(tree: DtNode): DtNode | undefined {
  const path = tree.child('chosen')?.string('u-boot,bootcount-device');
  const chosen = path ? tree.find(path) : undefined;
  const candidates = [chosen, ...tree.children];
  return candidates.find((node) => node?.isCompatible(IN_RTC) && node.enabled);
}

function inRtc({ devices }: Firmware, node: DtNode): BootCounter {
  const rtc = devices.at(node.follow('rtc'))?.as(RTC);
  if (!rtc) throw new BoardError(`${node.path}: rtc does not point to an RTC of this board`, 'ENODEV');
  const offset = node.u32('offset') ?? 0;
  return {
    load() {
      const { count, magic } = readRecord(RTC_RECORD, rtc.read(offset, RTC_RECORD_SIZE));
      return magic === RTC_MAGIC ? count : 0;
    },
    async store(count) {
      rtc.write(offset, newRecord(RTC_RECORD, RTC_RECORD_SIZE, { count: count & 0xff, magic: RTC_MAGIC }));
    },
  };
}

/** It counts only during an upgrade, to spare the flash. */
function inEnvironment(firmware: Firmware): BootCounter {
  const upgrading = (): boolean => decimal(firmware, 'upgrade_available') !== 0;
  return {
    load: () => (upgrading() ? decimal(firmware, 'bootcount') : 0),
    async store(count) {
      if (!upgrading()) return;
      firmware.env.set('bootcount', String(count));
      // A save that fails stops no boot.
      await callAs(firmware, ['saveenv'], () => saveAndReport(firmware.env));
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
  const consequence = env.get('altbootcmd') ? ' Using altbootcmd.' : '';
  console.println(`Warning: Bootlimit (${limit}) exceeded.${consequence}`);
  return 'altbootcmd';
}
