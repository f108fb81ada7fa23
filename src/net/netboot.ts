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

/** Loads a file, and boots it if `autostart` says so. Returns how many bytes were loaded, or undefined after a failure. */
export async function download(firmware: Firmware, { protocol, address, name }: Download) {
  const { env } = firmware;
  env.loadAddress = address;
  const length = await transfer(firmware, async (stack) => {
    if (protocol === 'tftp') return tftpGet(stack, name ?? env.get('bootfile') ?? '', address);
    const offered = await obtainLease(stack, protocol);
    const file = name ?? (offered || (env.get('bootfile') ?? ''));
    if (file) env.set('bootfile', file);
    if (env.getBoolean('autoload') === false) return 0;
    if (!serverOf(stack, file)) stack.giveUp('final', "*** ERROR: `serverip' not set\nCannot autoload with TFTPGET");
    return tftpGet(stack, file, address);
  });
  if (!length) return length;
  env.setHex('fileaddr', address);
  if (!env.getBoolean('autostart')) return length;
  firmware.console.println(`Automatic boot of image at addr 0x${hex(address, 8).toUpperCase()} ...`);
  return (await firmware.shell.runCommand(['bootm'])) === 0 ? length : undefined;
}

/** Returns how many bytes were sent, or undefined after a failure. */
export function upload(firmware: Firmware, name: ByteString | undefined, address: number, length: number) {
  return transfer(firmware, (stack) => tftpPut(stack, name ?? firmware.env.get('bootfile') ?? '', address, length));
}

async function transfer(firmware: Firmware, work: (stack: Stack) => Promise<number>): Promise<number | undefined> {
  const length = await onNetwork(firmware, work);
  if (length === undefined) return undefined;
  // An empty file leaves $filesize as it was, as on a board.
  if (length > 0) {
    firmware.console.println(`Bytes transferred = ${length} (${hex(length)} hex)`);
    firmware.env.setHex('filesize', length);
  }
  publishLease(firmware);
  return length;
}
