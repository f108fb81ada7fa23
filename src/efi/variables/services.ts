// The UEFI variable services.
import { toBytes } from '../../../lib/bytes.ts';
import { attempt, BoardError, type ErrorCode } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { KiB } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Machine } from '../../console/machine.ts';
import { readFile, writeFile } from '../../storage/fs/mount.ts';
import { readSignedWrite } from './authentication.ts';
import { decodeVariableFile, encodeVariableFile } from './file-format.ts';
import { mountSystemPartition } from './system-partition.ts';
import {
  APPEND,
  ATTRIBUTE,
  type EfiVariable,
  GLOBAL_GUID,
  isKeyDatabase,
  isSameVariable,
  type VariableId,
} from './variable.ts';

const { NV, BS, RT, AT, RO } = ATTRIBUTE;
const FILE = 'ubootefi.var';
const CAPACITY = 128 * KiB;
const LANGUAGE = toBytes('en-US\0');
const REASONS: Partial<Record<ErrorCode, string>> = {
  ENOENT: 'not found',
  EINVAL: 'invalid parameter',
  EROFS: 'read only',
  EACCES: 'validation failed',
  ENOMEM: 'out of memory',
  EIO: 'device error',
};

/** Oldest write first. Undefined until the first use. */
const VARIABLES = defineSlot<readonly EfiVariable[] | undefined>(() => undefined);

const global = (name: string, attributes: number, data: Uint8Array): EfiVariable => ({
  name,
  guid: GLOBAL_GUID,
  attributes,
  time: 0,
  data,
});

/** Whether a platform key is enrolled. It never loads the variables, since no key comes from the file. */
export function isSecureBootOn({ slots }: Machine): boolean {
  return slots.get(VARIABLES)?.some((variable) => variable.name === 'PK' && isKeyDatabase(variable)) ?? false;
}

function readOnlyVariables(secure: boolean): EfiVariable[] {
  const modes = { SecureBoot: secure, SetupMode: !secure, AuditMode: false, DeployedMode: false, VendorKeys: false };
  return [
    ...Object.entries(modes).map(([name, on]) => global(name, BS + RT + RO, Uint8Array.of(Number(on)))),
    global('PlatformLangCodes', BS + RT + RO, LANGUAGE),
  ];
}

function loadFile(machine: Machine): EfiVariable[] {
  const mount = mountSystemPartition(machine);
  if (!mount) throw new BoardError('Cannot persist EFI variables without system partition');
  if (!mount.filesystem.stat(FILE)) throw new BoardError('No EFI variables loaded');
  // Anyone who has the disk can write the file, so keys and modes are not taken from it.
  const fixed = readOnlyVariables(false);
  return decodeVariableFile(readFile(mount, FILE, CAPACITY)).filter(
    (variable) =>
      variable.attributes & NV && !isKeyDatabase(variable) && !fixed.some((other) => isSameVariable(other, variable)),
  );
}

function writable(machine: Machine): readonly EfiVariable[] {
  const known = machine.slots.get(VARIABLES);
  if (known) return known;
  const loaded = attempt(() => loadFile(machine));
  if (loaded instanceof BoardError) machine.console.println(loaded.message);
  const variables = loaded instanceof BoardError ? [] : loaded;
  const language = global('PlatformLang', NV + BS + RT, LANGUAGE);
  if (!variables.some((variable) => isSameVariable(variable, language))) variables.push(language);
  machine.slots.set(VARIABLES, Object.freeze(variables));
  return variables;
}

export function efiVariables(machine: Machine): EfiVariable[] {
  return [...readOnlyVariables(isSecureBootOn(machine)), ...writable(machine)];
}

/** Empty data deletes, and so do attributes that give no access. `--warn` gives the cause of a failure. */
export function setEfiVariable(machine: Machine, id: VariableId, attributes: number, payload: Uint8Array): void {
  const failure = attempt(() => write(machine, id, attributes, payload));
  if (!failure) return;
  machine.events.emit(WARNING, { rule: 'unexplained-failure', message: failure.message, fix: 'see help setenv' });
  throw new BoardError(`## Failed to set EFI variable (${REASONS[failure.code] ?? REASONS.EIO})`, failure.code);
}

function write(machine: Machine, id: VariableId, request: number, payload: Uint8Array): void {
  const attributes = request & ~APPEND;
  const append = request !== attributes;
  const old = efiVariables(machine).find((variable) => isSameVariable(variable, id));
  if (id.name === '' || (attributes & (NV | RT) && !(attributes & BS)))
    throw new BoardError('a variable needs a name, and -nv and -rt need -bs');
  if (old && old.attributes & RO) throw new BoardError(`${id.name} is read-only`, 'EROFS');
  if ((isKeyDatabase(id) || (old && old.attributes & AT)) && !(attributes & AT))
    throw new BoardError(`${id.name} needs -at`);
  const { time, data } =
    attributes & AT ? authenticate(machine, id, request, payload, old) : { time: 0, data: payload };
  const deletes = !(attributes & BS) || (data.length === 0 && !append);
  if (deletes && !old)
    throw new BoardError(`there is no ${id.name} to delete; a new variable needs -bs and a value`, 'ENOENT');
  if (!deletes && old && old.attributes !== attributes)
    throw new BoardError(`${id.name} has other attributes; delete it first`);
  if (!deletes && data.length === 0) return;
  const variables = writable(machine).filter((variable) => variable !== old);
  const kept = append && old ? [old.data] : [];
  if (!deletes)
    variables.push({ ...id, attributes, time: Math.max(time, old?.time ?? 0), data: Buffer.concat([...kept, data]) });
  if (encodeVariableFile(variables).length > CAPACITY)
    throw new BoardError('all variables together take at most 128 KiB', 'ENOMEM');
  if ((old?.attributes ?? attributes) & NV) persist(machine, variables);
  machine.slots.set(VARIABLES, Object.freeze(variables));
}

function authenticate(
  machine: Machine,
  id: VariableId,
  request: number,
  payload: Uint8Array,
  old: EfiVariable | undefined,
) {
  const refusal = (why: string): BoardError => new BoardError(why, 'EACCES');
  const signed = attempt(() => readSignedWrite(id, request, payload));
  if (signed instanceof BoardError) throw refusal(signed.message);
  if (old && !(request & APPEND) && signed.time <= old.time)
    throw refusal('its time is not later than that of the last write');
  // Until a platform key is enrolled, anyone may write.
  if (!isSecureBootOn(machine)) return signed;
  const authorities = !isKeyDatabase(id) ? [] : id.guid === GLOBAL_GUID ? ['PK'] : ['PK', 'KEK'];
  const keys = writable(machine).filter((variable) => isKeyDatabase(variable) && authorities.includes(variable.name));
  if (attempt(() => signed.isSignedBy(keys.map(({ data }) => data))) === true) return signed;
  throw refusal(`no key that may write ${id.name} has signed it`);
}

function persist(machine: Machine, variables: readonly EfiVariable[]): void {
  const mount = mountSystemPartition(machine);
  const file = encodeVariableFile(variables.filter(({ attributes }) => attributes & NV));
  const failure = mount && attempt(() => writeFile(mount, FILE, file));
  if (failure) throw new BoardError(`cannot write ${FILE}: ${failure.message}`, 'EIO');
}
