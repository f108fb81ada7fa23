import { LOADED } from '../../../drivers/loaded.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError, ERRNO, type ErrorCode } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { type Command, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { type FlagSyntax, Flags, NO_FLAGS } from '../../shell/flags.ts';
import { requireVolume } from '../../storage/ubi/attached.ts';
import type { Ubi } from '../../storage/ubi/device.ts';
import { isVolumeName, MAX_NAME_LENGTH, VOLUME_FLAG, type VolumeType } from '../../storage/ubi/format.ts';
import { onDevice } from './ubi-device.ts';

/** `--skipcheck` is a flag only as the last word, after the volume's name. */
const CREATE_FLAGS: FlagSyntax = {
  help: [{ '--skipcheck': 'do not check the CRC of a static volume when it is read' }],
  split(args) {
    if (args.length < 2 || args.at(-1) !== '--skipcheck') return { flags: NO_FLAGS, operands: args };
    return { flags: new Flags([{ name: '--skipcheck' }]), operands: args.slice(0, -1) };
  },
};

/** U-Boot's line about a volume that it will not try to create. */
const rejection = (code: ErrorCode): string => `verify_mkvol_req failed ${-ERRNO[code]}`;

function parseType(text: ByteString): VolumeType | undefined {
  if (text.startsWith('s')) return 'static';
  return text.startsWith('d') ? 'dynamic' : undefined;
}

/** Without a size, a new volume takes all that is left. */
function parseSize({ console }: Firmware, ubi: Ubi, text: ByteString): number {
  const given = parseHex(text);
  if (given > 0) return given;
  if (ubi.availablePebs <= 0) throw new BoardError(`No space left in UBI device!\n${rejection('ENOMEM')}`);
  const size = ubi.availablePebs * ubi.state.layout.lebSize;
  console.println(`No size specified -> Using max size (${size})`);
  return size;
}

const create = onDevice({
  name: 'create',
  stem: 'create',
  summary: 'make a volume; without a size, or with -, it takes all that is left',
  usage: '<volume> [<size> [static|dynamic [<id>]]] [--skipcheck]',
  flags: CREATE_FLAGS,
  minArgs: 1,
  maxArgs: 5,
  run(firmware, ubi, [name = '', sizeText = '-', typeText = 'dynamic', idText], { flags }) {
    const { console } = firmware;
    const type = parseType(typeText);
    if (!type) {
      console.println('Incorrect type');
      return USAGE;
    }
    const { lebSize, maxVolumes } = ubi.state.layout;
    const size = parseSize(firmware, ubi, sizeText);
    const id = idText === undefined ? ubi.firstFreeId : parseHex(idText);
    if (name.length > MAX_NAME_LENGTH) throw new BoardError(rejection('ENAMETOOLONG'));
    if (name === '' || id >= maxVolumes) throw new BoardError(rejection('EINVAL'));
    const record = {
      name,
      type,
      flags: flags.has('--skipcheck') ? VOLUME_FLAG.SKIP_CHECK : 0,
      reservedPebs: Math.ceil(size / lebSize),
      alignment: 1,
      dataPad: 0,
      updateMarker: false,
    };
    const failure = attempt(() => ubi.create(id, record));
    if (failure) {
      const verdict = `cannot create volume ${id}, error ${failure.errno}`;
      throw new BoardError(`ubi0 error: ${failure.message}\nubi0 error: ${verdict}`);
    }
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
    if (!isVolumeName(name)) throw new BoardError(`a volume's name has 1 to ${MAX_NAME_LENGTH} characters`);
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
    ubi.setSkipCheck(volume, on);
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
  run({ console, ram }, ubi, [address = '', name = '', sizeText = '', totalText], { word }) {
    const volume = requireVolume(ubi, name);
    const size = parseHex(sizeText);
    ubi.checkFits(volume, size);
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
    const given = parseHex(sizeText);
    const asked = given || held;
    if (given === 0) console.println(`No size specified -> Using max size (${held})`);
    const length = Math.min(asked, held);
    ubi.read(volume, ram.writable(address, length));
    if (length > 0) env.setHex('filesize', length);
    events.emit(LOADED, { address, length, source: { kind: 'flash', device: `ubi ${name}`, offset: 0 } });
    console.println(`${asked} bytes read from volume ${name} to 0x${hex(address)}`);
  },
});

export const volumeCommands: readonly Command[] = [check, create, remove, rename, read, write, skipcheck];
