import { type ByteString, toByteString } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { parseStrict } from '../../../../lib/parse-number.ts';
import { bootdevName } from '../../../boot/standard/bootdevs.ts';
import { type Bootflow, bootflowName, mountBootflow, STANDARD_BOOT } from '../../../boot/standard/bootflow.ts';
import { defineCommand, USAGE } from '../../../shell/command.ts';
import type { Firmware } from '../../../shell/firmware.ts';
import { readFile } from '../../../storage/fs/mount.ts';
import { splitOptions } from '../../options.ts';
import { countReady, describeBootflow, footer, HEADING, row } from './bootflow-table.ts';

/** Those of the selected bootdev, or all. Their numbers count within this list. */
export function visibleBootflows({ slots }: Firmware): Bootflow[] {
  const { bootflows, selectedBootdev } = slots.get(STANDARD_BOOT);
  return bootflows.filter(({ bootdev }) => !selectedBootdev || bootdev.media === selectedBootdev.media);
}

function selectedBootflow({ slots }: Firmware): Bootflow {
  const { bootflows, selectedFlow } = slots.get(STANDARD_BOOT);
  const bootflow = bootflows[selectedFlow ?? -1];
  if (!bootflow) throw new BoardError('No bootflow selected');
  return bootflow;
}

const scan = defineCommand({
  name: 'scan',
  summary: 'look for bootflows on the bootdevs in boot_targets, or on every disk',
  usage: '[-abelGH] [<bootdev>]',
  details: `<bootdev>  a name, a number, or a label such as mmc, mmc1, mmc1:2, pxe or dhcp
-a  also keep those that are not ready
-b  boot each as it is found
-e  show why one is not ready
-l  list them as they are found
-G and -H change nothing here.`,
  maxArgs: 2,
  async run(firmware, args) {
    const { console, slots } = firmware;
    const options = splitOptions(args, 'abelGH');
    if (!options) return USAGE;
    const has = (letter: string): boolean => options.letters.includes(letter);
    const list = (text: ByteString): void => (has('l') ? console.println(text) : undefined);
    const [label] = options.operands;
    const { scanBootflows } = await import('../../../boot/standard/scan.ts');
    const { bootBootflow } = await import('../../../boot/standard/methods.ts');
    const state = slots.get(STANDARD_BOOT);
    const scope = state.selectedBootdev ? `in bootdev '${bootdevName(state.selectedBootdev)}'` : 'in all bootdevs';
    list(`Scanning for bootflows ${label === undefined ? scope : `with label '${label}'`}\n${HEADING}`);
    const found: Bootflow[] = [];
    Object.assign(state, { bootflows: found, selectedFlow: undefined });
    for await (const bootflow of scanBootflows(firmware, label, list)) {
      if (bootflow.state !== 'ready' && !has('a')) continue;
      list(row(found.push(bootflow) - 1, bootflow, has('e')));
      if (has('b') && bootflow.state === 'ready') await bootBootflow(firmware, bootflow);
    }
    list(footer(found));
    if (!has('l') && countReady(found) === 0) console.println('No bootflows found; try again with -l');
    return 0;
  },
});

const list = defineCommand({
  name: 'list',
  summary: 'list what the last scan found',
  usage: '[-e]',
  maxArgs: 1,
  run(firmware, [flag]) {
    const { selectedBootdev } = firmware.slots.get(STANDARD_BOOT);
    const bootflows = visibleBootflows(firmware);
    const title = selectedBootdev ? `bootflows for bootdev '${bootdevName(selectedBootdev)}'` : 'all bootflows';
    const rows = bootflows.map((bootflow, seq) => row(seq, bootflow, flag === '-e'));
    firmware.console.println([`Showing ${title}`, HEADING, ...rows, footer(bootflows)].join('\n'));
  },
});

const select = defineCommand({
  name: 'select',
  summary: 'select a bootflow, or none',
  usage: '[<number or name>]',
  maxArgs: 1,
  run(firmware, [name]) {
    const state = firmware.slots.get(STANDARD_BOOT);
    const seq = parseStrict(name ?? '', 16);
    const found = visibleBootflows(firmware).find(
      (bootflow, index) => index === seq || bootflowName(bootflow) === name,
    );
    const scope = state.selectedBootdev ? ` in bootdev '${bootdevName(state.selectedBootdev)}'` : '';
    if (name !== undefined && !found) throw new BoardError(`Cannot find bootflow '${name}'${scope} (err=-2)`, 'ENOENT');
    state.selectedFlow = found && state.bootflows.indexOf(found);
  },
});

const info = defineCommand({
  name: 'info',
  summary: 'describe the selected bootflow; with -d, show its file too',
  usage: '[-d]',
  maxArgs: 1,
  run(firmware, [flag]) {
    const { console, env } = firmware;
    const bootflow = selectedBootflow(firmware);
    console.println(describeBootflow(bootflow, env.get('bootargs')));
    const mount =
      flag === '-d' && bootflow.state === 'ready' && bootflow.method !== 'efi' && mountBootflow(firmware, bootflow);
    if (mount) console.print(`Contents:\n\n${toByteString(readFile(mount, bootflow.filename ?? ''))}`);
  },
});

const boot = defineCommand({
  name: 'boot',
  summary: 'boot the selected bootflow',
  maxArgs: 0,
  async run(firmware) {
    const { bootBootflow } = await import('../../../boot/standard/methods.ts');
    await bootBootflow(firmware, selectedBootflow(firmware));
    return 1;
  },
});

/** The words of a kernel command line. A value may have blanks inside double quotes. */
const PARAMETER = /(?:[^ "]|"[^"]*"?)+/g;

const cmdline = defineCommand({
  name: 'cmdline',
  summary: 'read or change one parameter in bootargs',
  usage: ['get|clear|delete <parameter>', 'set <parameter> [<value>]'],
  minArgs: 2,
  maxArgs: 3,
  run(firmware, [action = '', name = '', value]) {
    const { console, env } = firmware;
    selectedBootflow(firmware);
    const words: ByteString[] = env.get('bootargs')?.match(PARAMETER) ?? [];
    const at = words.findIndex((word) => word.split('=')[0] === name);
    const verb = ['get', 'set', 'clear', 'delete'].find((known) => action !== '' && known.startsWith(action));
    if (!verb) return USAGE;
    if (at < 0 && (verb === 'get' || verb === 'delete')) throw new BoardError('Argument not found', 'ENOENT');
    if (verb === 'get') return console.println(words[at]?.slice(name.length + 1).replaceAll('"', ''));
    const text = verb === 'clear' ? '' : value?.includes(' ') ? `"${value}"` : value;
    const replacement = verb === 'delete' ? [] : [text === undefined ? name : `${name}=${text}`];
    words.splice(at < 0 ? words.length : at, 1, ...replacement);
    return env.set('bootargs', words.join(' ')) ? 0 : 1;
  },
});

export const bootflow = defineCommand({
  name: 'bootflow',
  summary: 'find and boot what the disks offer (standard boot)',
  subcommands: [scan, list, select, info, boot, cmdline],
});
