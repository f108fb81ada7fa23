import { type ByteString, toByteString } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { parseStrict } from '../../../../lib/parse-number.ts';
import { errnoOf } from '../../../boot/failures.ts';
import { bootdevName } from '../../../boot/standard/bootdevs.ts';
import {
  type Bootflow,
  bootflowName,
  mountBootflow,
  STANDARD_BOOT,
  visibleBootflows,
} from '../../../boot/standard/bootflow.ts';
import { CommandLine } from '../../../boot/standard/cmdline.ts';
import { defineCommand, USAGE } from '../../../shell/command.ts';
import type { Firmware } from '../../../shell/firmware.ts';
import { letters, wordAt } from '../../../shell/flags.ts';
import { readFile } from '../../../storage/fs/mount.ts';
import { countReady, describeBootflow, footer, HEADING, row } from './bootflow-table.ts';

function selectedBootflow({ slots }: Firmware): Bootflow {
  const { bootflows, selectedFlow } = slots.get(STANDARD_BOOT);
  const bootflow = selectedFlow === undefined ? undefined : bootflows[selectedFlow];
  if (!bootflow) throw new BoardError('No bootflow selected');
  return bootflow;
}

const scan = defineCommand({
  name: 'scan',
  summary: 'look for bootflows on the bootdevs in boot_targets, or on every disk',
  usage: '[-abelGH] [<bootdev>]',
  details: '<bootdev>  a name, a number, or a label such as mmc, mmc1, mmc1:2, pxe or dhcp',
  flags: letters({
    '-a': 'also keep those that are not ready',
    '-b': 'boot each as it is found',
    '-e': 'show why one is not ready',
    '-l': 'list them as they are found',
    '-G': 'no effect, since there are no global methods here',
    '-H': 'no effect, since no bus needs a search here',
  }),
  maxArgs: 2,
  async run(firmware, [label], { flags }) {
    const { console, slots } = firmware;
    const list = (text: ByteString): void => {
      if (flags.has('-l')) console.println(text);
    };
    const { scanBootflows } = await import('../../../boot/standard/scan.ts');
    const { bootBootflow } = await import('../../../boot/standard/methods/index.ts');
    const state = slots.get(STANDARD_BOOT);
    const scope = state.selectedBootdev ? `in bootdev '${bootdevName(state.selectedBootdev)}'` : 'in all bootdevs';
    const what = label === undefined ? scope : `with label '${label}'`;
    list(`Scanning for bootflows ${what}\n${HEADING}`);
    const found: Bootflow[] = [];
    state.bootflows = found;
    state.selectedFlow = undefined;
    for await (const bootflow of scanBootflows(firmware, label, list)) {
      const isReady = bootflow.state === 'ready';
      if (!isReady && !flags.has('-a')) continue;
      list(row(found.length, bootflow, flags.has('-e')));
      found.push(bootflow);
      if (isReady && flags.has('-b')) await bootBootflow(firmware, bootflow);
    }
    list(footer(found));
    if (!flags.has('-l') && countReady(found) === 0) console.println('No bootflows found; try again with -l');
  },
});

const list = defineCommand({
  name: 'list',
  summary: 'list what the last scan found',
  usage: '[-e]',
  flags: wordAt(0, { '-e': 'show why one is not ready' }),
  maxArgs: 1,
  run(firmware, _args, { flags }) {
    const { selectedBootdev } = firmware.slots.get(STANDARD_BOOT);
    const bootflows = visibleBootflows(firmware);
    const title = selectedBootdev ? `bootflows for bootdev '${bootdevName(selectedBootdev)}'` : 'all bootflows';
    const rows = bootflows.map((bootflow, seq) => row(seq, bootflow, flags.has('-e')));
    firmware.console.println([`Showing ${title}`, HEADING, ...rows, footer(bootflows)].join('\n'));
  },
});

const select = defineCommand({
  name: 'select',
  summary: 'choose the one that info, boot and cmdline work on, or none',
  usage: '[<number or name>]',
  maxArgs: 1,
  run(firmware, [name]) {
    const state = firmware.slots.get(STANDARD_BOOT);
    const seq = parseStrict(name ?? '', 16);
    const found = visibleBootflows(firmware).find(
      (bootflow, index) => index === seq || bootflowName(bootflow) === name,
    );
    const scope = state.selectedBootdev ? ` in bootdev '${bootdevName(state.selectedBootdev)}'` : '';
    if (name !== undefined && !found) {
      throw new BoardError(`Cannot find bootflow '${name}'${scope} (err=${errnoOf('ENOENT')})`, 'ENOENT');
    }
    state.selectedFlow = found && state.bootflows.indexOf(found);
  },
});

const info = defineCommand({
  name: 'info',
  summary: 'describe the selected bootflow',
  usage: '[-d]',
  flags: wordAt(0, { '-d': 'show its file too' }),
  maxArgs: 1,
  run(firmware, _args, { flags }) {
    const { console, env } = firmware;
    const bootflow = selectedBootflow(firmware);
    console.println(describeBootflow(bootflow, env.get('bootargs')));
    const hasText = bootflow.state === 'ready' && bootflow.method !== 'efi';
    if (!flags.has('-d') || !hasText) return;
    const mount = mountBootflow(firmware, bootflow);
    if (mount) console.print(`Contents:\n\n${toByteString(readFile(mount, bootflow.filename ?? ''))}`);
  },
});

const boot = defineCommand({
  name: 'boot',
  summary: 'try to start a kernel from the one that is selected',
  maxArgs: 0,
  async run(firmware) {
    const { bootBootflow } = await import('../../../boot/standard/methods/index.ts');
    await bootBootflow(firmware, selectedBootflow(firmware));
    return 1;
  },
});

const CMDLINE_VERBS = ['get', 'set', 'clear', 'delete'] as const;

const cmdline = defineCommand({
  name: 'cmdline',
  summary: 'read or change one parameter in bootargs',
  usage: ['get|clear|delete <parameter>', 'set <parameter> [<value>]'],
  minArgs: 2,
  maxArgs: 3,
  run(firmware, [action = '', name = '', value]) {
    const { console, env } = firmware;
    // It needs a selected bootflow, although all of them share bootargs.
    selectedBootflow(firmware);
    const verb = CMDLINE_VERBS.find((known) => action !== '' && known.startsWith(action));
    if (!verb) return USAGE;
    const line = new CommandLine(env.get('bootargs') ?? '');
    if (verb === 'get') {
      console.println(line.get(name));
      return 0;
    }
    if (verb === 'delete') line.delete(name);
    else line.set(name, verb === 'clear' ? '' : value);
    env.setOrFail('bootargs', line.text);
    return 0;
  },
});

export const bootflow = defineCommand({
  name: 'bootflow',
  summary: 'find and boot what the disks offer (standard boot)',
  subcommands: [scan, list, select, info, boot, cmdline],
});
