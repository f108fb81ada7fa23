import { BoardError } from '../../../../lib/errors.ts';
import { hex } from '../../../../lib/numbers.ts';
import { parseStrict } from '../../../../lib/parse-number.ts';
import { bootdevName, findTarget, listBootdevs } from '../../../boot/standard/bootdevs.ts';
import { STANDARD_BOOT } from '../../../boot/standard/bootflow.ts';
import { defineCommand } from '../../../shell/command.ts';
import { visibleBootflows } from './bootflow.ts';
import { counted, countReady } from './bootflow-table.ts';

const RULE = '---  ------  ------  --------  ------------------';

const list = defineCommand({
  name: 'list',
  summary: 'list the bootdevs; with -p, probe them first',
  usage: '[-p]',
  maxArgs: 1,
  run(firmware, [flag]) {
    const { probed } = firmware.slots.get(STANDARD_BOOT);
    const rows = listBootdevs(firmware).map((bootdev) => {
      const name = bootdevName(bootdev);
      if (flag === '-p') probed.add(name);
      return `${hex(bootdev.seq).padStart(3)}   [ ${probed.has(name) ? '+' : ' '} ]      OK  ${bootdev.uclass.padEnd(9)} ${name}`;
    });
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
    const target = findTarget(firmware, label);
    const bootdev = typeof target === 'string' ? undefined : target.bootdevs[0];
    if (!bootdev && parseStrict(label, 16) !== undefined) throw new BoardError(`Cannot find '${label}' (err=-19)`);
    if (!bootdev) throw new BoardError(`Cannot find bootdev '${label}' (err=${target === 'unknown' ? -96 : -2})`);
    state.selectedBootdev = bootdev;
    state.probed.add(bootdevName(bootdev));
  },
});

const info = defineCommand({
  name: 'info',
  summary: 'describe the selected bootdev',
  usage: '[-p]',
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
