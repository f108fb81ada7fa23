import { LOADED } from '../../../drivers/loaded.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { type Command, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { attachedUbi, requireVolume } from '../../storage/ubi/attached.ts';
import type { Ubi } from '../../storage/ubi/device.ts';
import { MAX_NAME_LENGTH, VOLUME_FLAG } from '../../storage/ubi/format.ts';

interface UbiCommand extends Omit<Command, 'run'> {
  run(firmware: Firmware, ubi: Ubi, args: readonly ByteString[], word: ByteString): Outcome;
}

export function seeUsage({ console }: Firmware): Outcome {
  console.println('Please see usage');
  return USAGE;
}

/** A subcommand that needs an attached device, and says so before it looks at its arguments. */
export function onDevice({ minArgs = 0, maxArgs = minArgs, run, ...command }: UbiCommand): Command {
  return {
    ...command,
    complete(firmware) {
      const ubi = attempt(() => attachedUbi(firmware));
      return ubi instanceof BoardError ? [] : ubi.volumes.map(({ record }) => record.name);
    },
    run(firmware, args, { word }) {
      const ubi = attachedUbi(firmware);
      return args.length < minArgs || args.length > maxArgs ? seeUsage(firmware) : run(firmware, ubi, args, word);
    },
  };
}

const isName = (name: ByteString): boolean => name.length > 0 && name.length <= MAX_NAME_LENGTH;

function firstFreeId({ state }: Ubi): number {
  let id = 0;
  while (state.volumes.has(id)) id++;
  return id;
}

const create = onDevice({
  name: 'create',
  stem: 'create',
  summary: 'make a volume; without a size, or with -, it takes all that is left',
  usage: '<volume> [<size> [static|dynamic [<id>]]] [--skipcheck]',
  minArgs: 1,
  maxArgs: 5,
  run({ console }, ubi, args) {
    const skipCheck = args.length > 1 && args.at(-1) === '--skipcheck';
    const [name = '', sizeText = '-', typeText = 'dynamic', idText] = skipCheck ? args.slice(0, -1) : args;
    const type = (['static', 'dynamic'] as const).find((type) => type[0] === typeText[0]);
    if (!type) {
      console.println('Incorrect type');
      return USAGE;
    }
    const { lebSize, maxVolumes } = ubi.state.layout;
    const size = parseHex(sizeText) || Math.max(0, ubi.availablePebs) * lebSize;
    if (size === 0) throw new BoardError('No space left in UBI device!\nverify_mkvol_req failed -12');
    if (!parseHex(sizeText)) console.println(`No size specified -> Using max size (${size})`);
    const id = idText === undefined ? firstFreeId(ubi) : parseHex(idText);
    if (id >= maxVolumes || !isName(name))
      throw new BoardError(`verify_mkvol_req failed ${name.length > MAX_NAME_LENGTH ? -36 : -22}`);
    const flags = skipCheck ? VOLUME_FLAG.SKIP_CHECK : 0;
    const record = {
      name,
      type,
      flags,
      reservedPebs: Math.ceil(size / lebSize),
      alignment: 1,
      dataPad: 0,
      updateMarker: false,
    };
    const failure = attempt(() => ubi.create(id, record));
    if (failure)
      throw new BoardError(
        `ubi0 error: ${failure.message}\nubi0 error: cannot create volume ${id}, error ${failure.errno}`,
      );
    console.println(`Created ${type} volume ${name} of size ${size}`);
    return 0;
  },
});

const remove = onDevice({
  name: 'remove',
  stem: 'remove',
  summary: 'delete a volume',
  usage: '<volume>',
  minArgs: 1,
  run({ console }, ubi, [name = '']) {
    const volume = requireVolume(ubi, name);
    ubi.remove(volume);
    console.println(`Removed UBI volume ${name} (id ${volume.id})`);
  },
});

const rename = onDevice({
  name: 'rename',
  summary: 'give a volume another name, atomically',
  usage: '<volume> <name>',
  minArgs: 2,
  run({ console }, ubi, [oldName = '', name = '']) {
    const volume = requireVolume(ubi, oldName);
    if (ubi.find(name)) throw new BoardError(`ubi_rename_vol: volume ${name} already exist`);
    if (!isName(name)) throw new BoardError(`a volume's name has 1 to ${MAX_NAME_LENGTH} characters`);
    ubi.change(volume, { name });
    console.println(`UBI volume ${oldName} renamed to ${name}`);
  },
});

const check = onDevice({
  name: 'check',
  summary: 'succeed if a volume exists',
  usage: '<volume>',
  minArgs: 1,
  run: (_firmware, ubi, [name = '']) => (ubi.find(name) ? 0 : 1),
});

const skipcheck = onDevice({
  name: 'skipcheck',
  summary: "choose whether a static volume's CRCs go unchecked",
  usage: '<volume> on|off',
  minArgs: 2,
  run({ console }, ubi, [name = '', setting = '']) {
    const volume = requireVolume(ubi, name);
    const on = setting.startsWith('on');
    ubi.change(volume, { flags: (volume.record.flags & ~VOLUME_FLAG.SKIP_CHECK) | (on ? VOLUME_FLAG.SKIP_CHECK : 0) });
    console.println(`${on ? 'Set' : 'Cleared'} skip_check on volume ${name}`);
  },
});

const write = onDevice({
  name: 'write',
  stem: 'write',
  summary: 'replace the contents of a volume',
  usage: '<address> <volume> <size>',
  details: '.part  write one piece; the first piece gives the size of them all as a fourth argument',
  minArgs: 3,
  maxArgs: 4,
  run({ console, ram }, ubi, [address = '', name = '', sizeText = '', totalText], word) {
    const volume = requireVolume(ubi, name);
    const size = parseHex(sizeText);
    if (size > ubi.capacityOf(volume)) throw new BoardError('size > volume size! Aborting!');
    const data = ram.view(parseHex(address), size);
    if (!word.endsWith('.part')) ubi.beginUpdate(volume, size);
    else if (totalText !== undefined) ubi.beginUpdate(volume, parseHex(totalText));
    ubi.continueUpdate(volume, data);
    console.println(`${size} bytes written to volume ${name}`);
  },
});

const read = onDevice({
  name: 'read',
  stem: 'read',
  summary: 'copy a volume to memory, and set filesize',
  usage: '<address> <volume> [<size>]',
  minArgs: 2,
  maxArgs: 3,
  run({ console, ram, env, events }, ubi, [addressText = '', name = '', sizeText = '0']) {
    const volume = requireVolume(ubi, name);
    const address = parseHex(addressText);
    const held = ubi.usageOf(volume).bytes;
    const asked = parseHex(sizeText) || held;
    if (!parseHex(sizeText)) console.println(`No size specified -> Using max size (${held})`);
    const length = Math.min(asked, held);
    ubi.read(volume, ram.writable(address, length));
    if (length > 0) env.setHex('filesize', length);
    events.emit(LOADED, { address, length, source: { kind: 'flash', device: `ubi ${name}`, offset: 0 } });
    console.println(`${asked} bytes read from volume ${name} to 0x${hex(address)}`);
  },
});

export const volumeCommands: readonly Command[] = [check, create, remove, rename, read, write, skipcheck];
