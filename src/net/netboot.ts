import type { Range } from '../../dts/node.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { hex } from '../../lib/numbers.ts';
import type { Firmware } from '../shell/firmware.ts';
import { onNetwork } from './attempts.ts';
import { type LeaseProtocol, obtainLease } from './clients/dhcp.ts';
import { serverOf, tftpGet, tftpPut } from './clients/tftp.ts';
import { publishLease } from './settings.ts';
import type { Stack } from './stack.ts';

export interface Download {
  readonly protocol: LeaseProtocol | 'tftp';
  readonly address: number;
  /** `[server:]path`. Without it the server's boot file is loaded, or else `$bootfile`. */
  readonly name: ByteString | undefined;
}

/** Loads a file, and returns its size. That is 0 too if `autoload` asks for the lease alone. */
export async function download(firmware: Firmware, request: Download): Promise<number> {
  const { env } = firmware;
  env.loadAddress = request.address;
  const length = await transfer(firmware, (stack) => fetchFile(stack, request));
  if (length > 0) env.setHex('fileaddr', request.address);
  return length;
}

async function fetchFile(stack: Stack, { protocol, address, name }: Download): Promise<number> {
  const { env } = stack.firmware;
  if (protocol === 'tftp') return tftpGet(stack, name ?? env.get('bootfile') ?? '', address);
  const offered = await obtainLease(stack, protocol);
  const file = name ?? (offered || env.get('bootfile') || '');
  if (file) env.set('bootfile', file);
  if (env.getBoolean('autoload') === false) return 0;
  if (!serverOf(stack, file)) stack.giveUp('final', "*** ERROR: `serverip' not set\nCannot autoload with TFTPGET");
  return tftpGet(stack, file, address);
}

/** Sends a range of RAM as the file `name`, or else as `$bootfile`. */
export async function upload(
  firmware: Firmware,
  name: ByteString | undefined,
  { address, size }: Range,
): Promise<void> {
  await transfer(firmware, (stack) => tftpPut(stack, name ?? firmware.env.get('bootfile') ?? '', address, size));
}

async function transfer(firmware: Firmware, work: (stack: Stack) => Promise<number>): Promise<number> {
  const length = await onNetwork(firmware, work);
  // An empty file leaves $filesize as it was, as on a board.
  if (length > 0) {
    firmware.console.println(`Bytes transferred = ${length} (${hex(length)} hex)`);
    firmware.env.setHex('filesize', length);
  }
  publishLease(firmware);
  return length;
}
