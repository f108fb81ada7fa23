// The UEFI variable services.
import { toBytes } from '../../../lib/bytes.ts';
import { attempt, BoardError, type ErrorCode } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { KiB } from '../../../lib/numbers.ts';
import { defineSlot } from '../../../lib/slots.ts';
import type { Machine } from '../../console/machine.ts';
import { readFile, writeFile } from '../../storage/fs/mount.ts';
import { mountSystemPartition } from '../system-partition.ts';
import { readSignedWrite, type SignedWrite } from './authentication.ts';
import { decodeVariableFile, encodeVariableFile } from './file-format.ts';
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

interface WriteRequest {
  readonly id: VariableId;
  /** The attributes, perhaps with `APPEND`. */
  readonly requested: number;
  /** The data, after its authentication descriptor if it has one. */
  readonly payload: Uint8Array;
}

/** Oldest write first. Undefined until the first use. */
const VARIABLES = defineSlot<readonly EfiVariable[] | undefined>(() => undefined);

const globalVariable = (name: string, attributes: number, data: Uint8Array): EfiVariable => ({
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
    ...Object.entries(modes).map(([name, on]) => globalVariable(name, BS + RT + RO, Uint8Array.of(on ? 1 : 0))),
    globalVariable('PlatformLangCodes', BS + RT + RO, LANGUAGE),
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

/** All but the read-only ones. The first use loads them. */
function writable(machine: Machine): readonly EfiVariable[] {
  const known = machine.slots.get(VARIABLES);
  if (known) return known;
  const loaded = attempt(() => loadFile(machine));
  if (loaded instanceof BoardError) machine.console.println(loaded.message);
  const variables = loaded instanceof BoardError ? [] : loaded;
  const language = globalVariable('PlatformLang', NV + BS + RT, LANGUAGE);
  if (!variables.some((variable) => isSameVariable(variable, language))) variables.push(language);
  machine.slots.set(VARIABLES, Object.freeze(variables));
  return variables;
}

export function efiVariables(machine: Machine): EfiVariable[] {
  return [...readOnlyVariables(isSecureBootOn(machine)), ...writable(machine)];
}

/** Empty data deletes, and so do attributes that give no access. `--warn` gives the cause of a failure. */
export function setEfiVariable(machine: Machine, id: VariableId, attributes: number, payload: Uint8Array): void {
  const failure = attempt(() => write(machine, { id, requested: attributes, payload }));
  if (!failure) return;
  machine.events.emit(WARNING, { rule: 'unexplained-failure', message: failure.message, fix: 'see help setenv' });
  throw new BoardError(`## Failed to set EFI variable (${REASONS[failure.code] ?? REASONS.EIO})`, failure.code);
}

function write(machine: Machine, request: WriteRequest): void {
  const { id, requested, payload } = request;
  const attributes = requested & ~APPEND;
  const appends = (requested & APPEND) !== 0;
  const old = efiVariables(machine).find((variable) => isSameVariable(variable, id));
  checkAttributes(id, attributes, old);
  const { time, data } = attributes & AT ? authenticate(machine, request, old) : { time: 0, data: payload };

  const deletes = !(attributes & BS) || (data.length === 0 && !appends);
  if (deletes) {
    if (!old) throw new BoardError(`there is no ${id.name} to delete; a new variable needs -bs and a value`, 'ENOENT');
    replace(machine, old, undefined);
    return;
  }
  if (old && old.attributes !== attributes) throw new BoardError(`${id.name} has other attributes; delete it first`);
  if (data.length === 0) return;
  const kept = appends && old ? [old.data] : [];
  replace(machine, old, {
    ...id,
    attributes,
    time: Math.max(time, old?.time ?? 0),
    data: Buffer.concat([...kept, data]),
  });
}

function checkAttributes(id: VariableId, attributes: number, old: EfiVariable | undefined): void {
  if (id.name === '' || (attributes & (NV | RT) && !(attributes & BS))) {
    throw new BoardError('a variable needs a name, and -nv and -rt need -bs');
  }
  const oldAttributes = old?.attributes ?? 0;
  if (oldAttributes & RO) throw new BoardError(`${id.name} is read-only`, 'EROFS');
  const needsSignature = isKeyDatabase(id) || (oldAttributes & AT) !== 0;
  if (needsSignature && !(attributes & AT)) throw new BoardError(`${id.name} needs -at`);
}

/** Takes `old` away and adds `fresh`, in the file too if they are non-volatile. */
function replace(machine: Machine, old: EfiVariable | undefined, fresh: EfiVariable | undefined): void {
  const variables = writable(machine).filter((variable) => variable !== old);
  if (fresh) variables.push(fresh);
  if (encodeVariableFile(variables).length > CAPACITY) {
    throw new BoardError('all variables together take at most 128 KiB', 'ENOMEM');
  }
  const attributes = (old ?? fresh)?.attributes ?? 0;
  if (attributes & NV) persist(machine, variables);
  machine.slots.set(VARIABLES, Object.freeze(variables));
}

function authenticate(machine: Machine, request: WriteRequest, old: EfiVariable | undefined): SignedWrite {
  const { id, requested, payload } = request;
  const signed = attempt(() => readSignedWrite(id, requested, payload));
  if (signed instanceof BoardError) throw new BoardError(signed.message, 'EACCES');
  if (old && !(requested & APPEND) && signed.time <= old.time) {
    throw new BoardError('its time is not later than that of the last write', 'EACCES');
  }
  // Until a platform key is enrolled, anyone may write.
  if (!isSecureBootOn(machine)) return signed;
  const authorities = authoritiesOver(id);
  const keys = writable(machine).filter((variable) => isKeyDatabase(variable) && authorities.includes(variable.name));
  if (attempt(() => signed.isSignedBy(keys.map(({ data }) => data))) === true) return signed;
  throw new BoardError(`no key that may write ${id.name} has signed it`, 'EACCES');
}

/** The key databases that may sign a write to a variable. */
function authoritiesOver(id: VariableId): string[] {
  if (!isKeyDatabase(id)) return [];
  return id.guid === GLOBAL_GUID ? ['PK'] : ['PK', 'KEK'];
}

function persist(machine: Machine, variables: readonly EfiVariable[]): void {
  const mount = mountSystemPartition(machine);
  if (!mount) return;
  const file = encodeVariableFile(variables.filter(({ attributes }) => attributes & NV));
  const failure = attempt(() => writeFile(mount, FILE, file));
  if (failure) throw new BoardError(`cannot write ${FILE}: ${failure.message}`, 'EIO');
}
