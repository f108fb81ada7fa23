import { sameBytes } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { getCapability } from './capabilities.ts';
import { join, message, Reader, sized, TpmError, u8, u16, u32 } from './marshal.ts';
import { isNvHandle, NV, NV_HANDLERS, requireIndex } from './nv.ts';
import { PCR_HANDLERS } from './pcrs.ts';
import {
  CC,
  HANDLE,
  HEADER,
  HEADER_SIZE,
  IN_SESSION,
  inHandle,
  inParameter,
  MAX_BUFFER,
  PCR_COUNT,
  RC,
  SHA256,
  TAG,
  type TpmPort,
} from './protocol.ts';
import { type Chip, type Handler, loadLasting, saveLasting } from './state.ts';

const NOTHING = new Uint8Array();
const STORED_HIERARCHIES: readonly number[] = [HANDLE.OWNER, HANDLE.ENDORSEMENT, HANDLE.LOCKOUT];
/** No nonce, "continue the session", and no HMAC. */
const PASSWORD_ACKNOWLEDGED = join(u16(0), u8(1), u16(0));

/** A command whose one parameter is a small number. */
function upTo(most: number, width: 'u8' | 'u16', effect?: (chip: Chip) => void): Handler {
  return {
    handles: 0,
    run(chip, parameters) {
      if (parameters[width]() > most) throw new TpmError(RC.VALUE + inParameter(1));
      parameters.end();
      effect?.(chip);
    },
  };
}

const HANDLERS: Readonly<Record<number, Handler>> = {
  ...PCR_HANDLERS,
  ...NV_HANDLERS,
  [CC.GetCapability]: getCapability,
  // No state is saved for a resume, so both take only TPM_SU_CLEAR.
  [CC.Startup]: upTo(0, 'u16', ({ volatile }) => {
    volatile.started = true;
  }),
  [CC.Shutdown]: upTo(0, 'u16'),
  [CC.SelfTest]: upTo(1, 'u8', ({ nv }) => loadLasting(nv)),

  [CC.GetRandom]: {
    handles: 0,
    run({ random }, parameters) {
      const count = parameters.u16();
      parameters.end();
      return sized(random.bytes(Math.min(count, SHA256.size)));
    },
  },

  [CC.Clear]: {
    handles: 1,
    authorized: true,
    run({ nv, volatile }, parameters, [handle]) {
      parameters.end();
      if (handle !== HANDLE.LOCKOUT && handle !== HANDLE.PLATFORM) throw new TpmError(RC.VALUE + inHandle(1));
      const { highestCount, indexes } = loadLasting(nv);
      const kept = indexes.filter(({ attributes }) => attributes & NV.PLATFORMCREATE);
      saveLasting(nv, { highestCount, passwords: new Map(), indexes: kept });
      for (const index of indexes) if (!kept.includes(index)) volatile.locked.delete(index.handle);
      volatile.pcrUpdates++;
    },
  },

  [CC.HierarchyChangeAuth]: {
    handles: 1,
    authorized: true,
    run({ nv, volatile }, parameters, [handle = 0]) {
      const password = Uint8Array.from(parameters.sized(SHA256.size));
      parameters.end();
      if (handle === HANDLE.PLATFORM) {
        volatile.platformPassword = password;
        return;
      }
      if (!STORED_HIERARCHIES.includes(handle)) throw new TpmError(RC.VALUE + inHandle(1));
      const lasting = loadLasting(nv);
      lasting.passwords.set(handle, password);
      saveLasting(nv, lasting);
    },
  },
};

function passwordOf({ nv, volatile }: Chip, handle: number): Uint8Array {
  if (handle < PCR_COUNT) return NOTHING;
  if (handle === HANDLE.PLATFORM) return volatile.platformPassword;
  if (isNvHandle(handle)) return requireIndex(loadLasting(nv), handle, 1).password;
  if (STORED_HIERARCHIES.includes(handle)) return loadLasting(nv).passwords.get(handle) ?? NOTHING;
  throw new TpmError(RC.VALUE + inHandle(1));
}

const withoutEndZeros = (bytes: Uint8Array): Uint8Array => bytes.subarray(0, bytes.findLastIndex(Boolean) + 1);

function authorize(chip: Chip, handle: number, session: Reader): void {
  if (session.u32() !== HANDLE.PASSWORD) throw new TpmError(RC.REFERENCE_S0);
  session.sized(0); // the nonce, which must be empty
  session.u8(); // the attributes
  const password = session.sized();
  session.end();
  if (sameBytes(withoutEndZeros(password), withoutEndZeros(passwordOf(chip, handle)))) return;
  throw new TpmError(RC.BAD_AUTH + IN_SESSION);
}

function execute(chip: Chip, command: Uint8Array): Uint8Array {
  if (command.length < HEADER_SIZE || command.length > MAX_BUFFER) throw new TpmError(RC.COMMAND_SIZE);
  const reader = new Reader(command);
  const { tag, size, code } = reader.record(HEADER, HEADER_SIZE);
  const handler = HANDLERS[code];
  if (tag !== TAG.SESSIONS && tag !== TAG.NO_SESSIONS) throw new TpmError(RC.BAD_TAG);
  if (size !== command.length) throw new TpmError(RC.COMMAND_SIZE);
  if (!handler) throw new TpmError(RC.COMMAND_CODE);
  // Startup is the only command that the chip takes before it has started, and it takes it only then.
  if (chip.volatile.started === (code === CC.Startup)) throw new TpmError(RC.INITIALIZE);
  const handles = Array.from({ length: handler.handles }, () => reader.u32());
  if (!handler.authorized) {
    if (tag === TAG.SESSIONS) throw new TpmError(RC.HANDLE + IN_SESSION);
    return message(tag, RC.SUCCESS, handler.run(chip, reader, handles) ?? NOTHING);
  }
  if (tag === TAG.NO_SESSIONS) throw new TpmError(RC.AUTH_MISSING);
  const sessionSize = reader.u32();
  authorize(chip, handles[0] ?? 0, new Reader(reader.bytes(sessionSize)));
  const parameters = handler.run(chip, reader, handles) ?? NOTHING;
  return message(tag, RC.SUCCESS, join(u32(parameters.length), parameters, PASSWORD_ACKNOWLEDGED));
}

/** A TPM 2.0 with one bank of PCRs and password authorisation. Every command gets a response. */
export function tpmChip(chip: Chip): TpmPort {
  return {
    transfer(command) {
      const response = attempt(() => execute(chip, command));
      if (!(response instanceof BoardError)) return response;
      return message(TAG.NO_SESSIONS, response instanceof TpmError ? response.responseCode : RC.FAILURE, NOTHING);
    },
  };
}
