import { attempt, BoardError, ERRNO } from '../../lib/errors.ts';
import { defineClass } from '../model/driver.ts';
import { join, list, message, Reader, sized, TpmError, u8, u16, u32 } from './marshal.ts';
import { selection } from './pcrs.ts';
import {
  type Algorithm,
  CC,
  HANDLE,
  HEADER,
  HEADER_SIZE,
  inParameter,
  PCR_COUNT,
  RC,
  SHA256,
  TAG,
  type TpmPort,
} from './protocol.ts';

export const TPM = defineClass<Tpm>('tpm');

const NO_PASSWORD = new Uint8Array();

function skipSelection(response: Reader): void {
  response.u16(); // the hash
  const bitmapSize = response.u8();
  response.bytes(bitmapSize);
}

/** The firmware's driver. It knows the chip only by its responses, and throws those that are no success. */
export class Tpm {
  constructor(
    private readonly port: TpmPort,
    readonly link: { open: boolean },
  ) {}

  open(): void {
    if (this.link.open) throw new BoardError(`Error: ${-ERRNO.EBUSY}`, 'EBUSY');
    this.link.open = true;
  }

  /** It is no failure that the chip has already started. */
  startUp(resume = false): void {
    if (!this.link.open) throw new TpmError(RC.INITIALIZE);
    const failure = attempt(() => this.#send(CC.Startup, u16(Number(resume))));
    if (failure instanceof TpmError && failure.responseCode !== RC.INITIALIZE) throw failure;
  }

  shutDown(resume: boolean): void {
    this.#send(CC.Shutdown, u16(Number(resume)));
  }

  selfTest(full: boolean): void {
    this.#send(CC.SelfTest, u8(Number(full)));
  }

  autostart(): void {
    this.link.open = true;
    this.startUp();
    this.selfTest(true);
  }

  clear(hierarchy: number, password: Uint8Array): void {
    this.#authorized(CC.Clear, hierarchy, password);
  }

  changePassword(hierarchy: number, password: Uint8Array, old: Uint8Array): void {
    this.#authorized(CC.HierarchyChangeAuth, hierarchy, old, sized(password));
  }

  extend(index: number, digest: Uint8Array, { id }: Algorithm = SHA256): void {
    this.#authorized(CC.PCR_Extend, index, NO_PASSWORD, list([join(u16(id), digest)]));
  }

  readPcr(index: number, { id }: Algorithm = SHA256): { digest: Uint8Array; updates: number } {
    if (index >= PCR_COUNT) throw new TpmError(RC.VALUE + inParameter(1));
    const response = this.#send(CC.PCR_Read, list([selection(id, [index])]));
    const updates = response.u32();
    response.list(() => skipSelection(response));
    const [digest = new Uint8Array()] = response.list(() => response.sized());
    return { digest, updates };
  }

  /** The list that the chip answers with, from its count on. */
  capability(capability: number, first: number, count: number): Uint8Array {
    const response = this.#send(CC.GetCapability, u32(capability), u32(first), u32(count));
    response.u8(); // whether there is more
    response.u32(); // the capability again
    return response.bytes();
  }

  #send(code: number, ...parameters: Uint8Array[]): Reader {
    return this.#exchange(message(TAG.NO_SESSIONS, code, join(...parameters)));
  }

  #authorized(code: number, handle: number, password: Uint8Array, ...parameters: Uint8Array[]): void {
    // An empty nonce and no attributes stand between the handle and the password.
    const session = join(u32(HANDLE.PASSWORD), u16(0), u8(0), sized(password));
    this.#exchange(message(TAG.SESSIONS, code, join(u32(handle), u32(session.length), session, ...parameters)));
  }

  #exchange(command: Uint8Array): Reader {
    const response = new Reader(this.port.transfer(command));
    const { code } = response.record(HEADER, HEADER_SIZE);
    if (code !== RC.SUCCESS) throw new TpmError(code);
    return response;
  }
}
