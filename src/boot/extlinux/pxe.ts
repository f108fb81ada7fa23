// A PXELINUX configuration, whose files come from a TFTP server.
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError, SilentFailure, silentFailure } from '../../../lib/errors.ts';
import { pxePaths } from '../../net/pxe-paths.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { downloadAndAutostart } from '../autostart.ts';
import { type FileSource, parseConfigAddress, Retriever, requiredVariable } from './files.ts';

function tftpSource(firmware: Firmware): FileSource {
  return {
    bootFile: firmware.env.get('bootfile') ?? '',
    confined: true,
    fetch: (name, address) => downloadAndAutostart(firmware, { protocol: 'tftp', address, name }),
  };
}

/** Fetches the configuration for this board to `pxefile_addr_r`. */
export async function fetchPxeConfig(firmware: Firmware): Promise<void> {
  const address = parseConfigAddress(requiredVariable(firmware, 'pxefile_addr_r'));
  const files = new Retriever(firmware, tftpSource(firmware));
  for (const path of pxePaths(firmware, () => uuidOf(firmware))) {
    const text = await files.retrieveText(path, address).catch(silentFailure);
    if (text instanceof SilentFailure) continue;
    firmware.console.println(`Config file '${firmware.env.get('bootfile') ?? '<NULL>'}' found`);
    return;
  }
  throw new BoardError('Config file not found', 'ENOENT');
}

/** U-Boot says so if there is none, and goes on. */
function uuidOf(firmware: Firmware): ByteString | undefined {
  const uuid = attempt(() => requiredVariable(firmware, 'pxeuuid'));
  return uuid instanceof BoardError ? undefined : uuid;
}

/** Boots from the configuration at the address `given`, or else at `pxefile_addr_r`. */
export async function bootPxeConfig(firmware: Firmware, given?: ByteString): Promise<void> {
  const address = parseConfigAddress(given ?? requiredVariable(firmware, 'pxefile_addr_r'));
  const { bootConfig } = await import('./menu.ts');
  await bootConfig(firmware, tftpSource(firmware), { text: firmware.ram.readString(address), address });
}
