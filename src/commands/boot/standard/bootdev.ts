import type { ByteString } from '../../../../lib/bytes.ts';
import { BoardError } from '../../../../lib/errors.ts';
import { hex } from '../../../../lib/numbers.ts';
import { parseStrict } from '../../../../lib/parse-number.ts';
import { errnoOf } from '../../../boot/failures.ts';
import { type Bootdev, bootdevName, findTarget, listBootdevs } from '../../../boot/standard/bootdevs.ts';
import { STANDARD_BOOT, visibleBootflows } from '../../../boot/standard/bootflow.ts';
import { defineCommand } from '../../../shell/command.ts';
import type { Firmware } from '../../../shell/firmware.ts';
import { wordAt } from '../../../shell/flags.ts';
import { counted, countReady } from './bootflow-table.ts';

const RULE = '---  ------  ------  --------  ------------------';

function row(bootdev: Bootdev, probed: boolean): ByteString {
  const seq = hex(bootdev.seq).padStart(3);
  return `${seq}   [ ${probed ? '+' : ' '} ]      OK  ${bootdev.uclass.padEnd(9)} ${bootdevName(bootdev)}`;
}

/** The first that the label stands for. */
function findBootdev(firmware: Firmware, label: ByteString): Bootdev {
  const target = findTarget(firmware, label);
  const bootdev = typeof target === 'string' ? undefined : target.bootdevs[0];
  if (bootdev) return bootdev;
  const isNumber = parseStrict(label, 16) !== undefined;
  if (isNumber) throw new BoardError(`Cannot find '${label}' (err=${errnoOf('ENODEV')})`);
  const errno = errnoOf(target === 'unknown' ? 'EPFNOSUPPORT' : 'ENOENT');
  throw new BoardError(`Cannot find bootdev '${label}' (err=${errno})`);
}

const list = defineCommand({
  name: 'list',
  summary: 'show each device that a scan can look at',
  usage: '[-p]',
  flags: wordAt(0, { '-p': 'mark them all as probed first' }),
  maxArgs: 1,
  run(firmware, _args, { flags }) {
    const { probed } = firmware.slots.get(STANDARD_BOOT);
    const bootdevs = listBootdevs(firmware);
    if (flags.has('-p')) {
      for (const bootdev of bootdevs) probed.add(bootdevName(bootdev));
    }
    const rows = bootdevs.map((bootdev) => row(bootdev, probed.has(bootdevName(bootdev))));
    const total = `(${counted(rows.length, 'bootdev')})`;
    firmware.console.println(['Seq  Probed  Status  Uclass    Name', RULE, ...rows, RULE, total].join('\n'));
  },
});

const select = defineCommand({
  name: 'select',
  summary: 'make scans look at one bootdev only, or at all again',
  usage: '[<number, name or label>]',
  maxArgs: 1,
  run(firmware, [label]) {
    const state = firmware.slots.get(STANDARD_BOOT);
    if (label === undefined) {
      state.selectedBootdev = undefined;
      return;
    }
    const bootdev = findBootdev(firmware, label);
    state.selectedBootdev = bootdev;
    state.probed.add(bootdevName(bootdev));
  },
});

const info = defineCommand({
  name: 'info',
  summary: 'describe the selected bootdev',
  usage: '[-p]',
  flags: wordAt(0, { '-p': 'no effect, since selecting it has probed it' }),
  maxArgs: 1,
  run(firmware) {
    const bootdev = firmware.slots.get(STANDARD_BOOT).selectedBootdev;
    if (!bootdev) throw new BoardError("Please use 'bootdev select' first");
    const bootflows = visibleBootflows(firmware);
    firmware.console.println(`Name:      ${bootdevName(bootdev)}
Sequence:  ${bootdev.seq}
Status:    Probed
Uclass:    ${bootdev.uclass}
Bootflows: ${bootflows.length} (${countReady(bootflows)} valid)`);
  },
});

const hunt = defineCommand({
  name: 'hunt',
  summary: 'name the kinds of bootdev that there are; no bus needs a search here',
  usage: '[<kind>]',
  maxArgs: 1,
  run(firmware, [kind]) {
    for (const uclass of new Set(listBootdevs(firmware).map((bootdev) => bootdev.uclass))) {
      if (kind === undefined || kind.startsWith(uclass)) firmware.console.println(`Hunting with: ${uclass}`);
    }
  },
});

export const bootdev = defineCommand({
  name: 'bootdev',
  summary: 'list and select the devices that standard boot scans',
  subcommands: [list, select, info, hunt],
});
