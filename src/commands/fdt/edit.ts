import { explained } from '../../../dts/flat/error.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { parseHex, scanNumber } from '../../../lib/parse-number.ts';
import { fixUpChosen, fixUpInitrd, fixUpMemory } from '../../boot/fdt-fixups.ts';
import { applyOverlayAt, checkFdt, editFdt } from '../../boot/working-fdt.ts';
import { misreadByHush, USAGE } from '../../shell/command.ts';
import { findNode, onWorkingTree } from './subcommand.ts';
import { parseValue } from './values.ts';

/** A board cannot give a longer property a new value. */
const MAX_REPLACED_LENGTH = 1024;

export const set = onWorkingTree({
  name: 'set',
  stem: 'se',
  summary: 'add or change a property',
  usage: '<path> <property> [<value>...]',
  details: 'a value is <cells in C notation>, [hexadecimal bytes], or a string for each word',
  minArgs: 2,
  run({ ram }, address, [path = '', name = '', ...words]) {
    const fdt = editFdt(ram, address);
    const node = findNode(fdt, path);
    explained('libfdt fdt_setprop(): ', () => {
      const length = words.length ? (fdt.property(node, name)?.value.length ?? 0) : 0;
      if (length > MAX_REPLACED_LENGTH) throw new BoardError(`prop (${length}) doesn't fit in scratchpad!`);
      fdt.setProperty(node, name, parseValue(words));
    });
  },
});

export const mknode = onWorkingTree({
  name: 'mknode',
  stem: 'mk',
  summary: 'add a node, as the first child of <path>',
  usage: '<path> <name>',
  minArgs: 2,
  run({ ram }, address, [path = '', name = '']) {
    const fdt = editFdt(ram, address);
    const parent = findNode(fdt, path);
    explained('libfdt fdt_add_subnode(): ', () => fdt.addNode(parent, name));
  },
});

export const rm = onWorkingTree({
  name: 'rm',
  stem: 'rm',
  summary: 'remove a node or a property',
  usage: '<path> [<property>]',
  minArgs: 1,
  run({ ram }, address, [path = '', property]) {
    const fdt = editFdt(ram, address);
    const node = findNode(fdt, path);
    if (property === undefined) explained('libfdt fdt_del_node(): ', () => fdt.deleteNode(node));
    else explained('libfdt fdt_delprop(): ', () => fdt.deleteProperty(node, property));
  },
});

export const memory = onWorkingTree({
  name: 'memory',
  stem: 'me',
  summary: 'describe one bank of RAM in /memory',
  usage: '<address> <size>',
  minArgs: 2,
  maxArgs: 2,
  run({ ram, console }, address, [start = '', size = '']) {
    const bank = { address: scanNumber(start, 16).value, size: scanNumber(size, 16).value };
    const failure = attempt(() => fixUpMemory(editFdt(ram, address), [bank]));
    if (!failure) return 0;
    console.println(failure.message);
    return misreadByHush(failure.errno);
  },
});

export const chosen = onWorkingTree({
  name: 'chosen',
  stem: 'cho',
  summary: 'put $bootargs, and where the initrd is, into /chosen',
  usage: '[<initrd-address> <initrd-size>]',
  maxArgs: 2,
  run({ profile, ram, env, console }, address, args) {
    if (args.length === 1) return USAGE;
    const [start, size = 0n] = args.map((arg) => scanNumber(arg, 16).value);
    const failures = [
      attempt(() => fixUpChosen(editFdt(ram, address), env.get('bootargs'), profile.version)),
      start === undefined ? undefined : attempt(() => fixUpInitrd(editFdt(ram, address), start, start + size - 1n)),
    ];
    // As on a board, these do not change the status.
    for (const failure of failures) {
      if (failure) console.println(failure.message);
    }
    return 0;
  },
});

export const apply = onWorkingTree({
  name: 'apply',
  stem: 'ap',
  summary: 'apply an overlay; it can be used only once, and a failure spoils the working tree',
  usage: '<address>',
  minArgs: 1,
  maxArgs: 1,
  run({ ram }, address, [overlay = '']) {
    checkFdt(ram, parseHex(overlay));
    applyOverlayAt(ram, address, parseHex(overlay));
  },
});
