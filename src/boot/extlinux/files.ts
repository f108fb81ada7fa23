import { type ByteString, cString } from '../../../lib/bytes.ts';
import { attempt, BoardError, SilentFailure } from '../../../lib/errors.ts';
import { parseStrict } from '../../../lib/parse-number.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { reportFailure } from '../../storage/fs/failures.ts';
import { loadFile, type Mount } from '../../storage/fs/mount.ts';

/** Where a configuration's files come from: a filesystem, or a TFTP server. */
export interface FileSource {
  /** The path of the configuration, or of the boot file. The names in it are relative to its directory. */
  readonly bootFile: ByteString;
  /** Whether a name that starts with a slash is relative to that directory as well, as it is for PXE. */
  readonly confined: boolean;
  /** Loads a file into RAM and returns its size. A `SilentFailure` means that the file cannot be had. */
  fetch(path: ByteString, address: number): Promise<number> | number;
}

/** `mount` is called for each file. */
export function filesystemSource(firmware: Firmware, bootFile: ByteString, mount: () => Mount): FileSource {
  return {
    bootFile,
    confined: false,
    fetch(path, address) {
      const mounted = mount();
      const size = attempt(() => loadFile(firmware, mounted, path, { address }));
      if (!(size instanceof BoardError)) return size;
      reportFailure(firmware, size, { mount: mounted, action: 'read', path });
      throw new SilentFailure(size.message, size.code);
    },
  };
}

/** Fetches what a configuration names, and says so. It fails as its source does. */
export class Retriever {
  constructor(
    private readonly firmware: Firmware,
    private readonly source: FileSource,
  ) {}

  /** Returns the file's size. */
  async retrieve(name: ByteString, address: number): Promise<number> {
    const { bootFile, confined } = this.source;
    const directory = name.startsWith('/') && !confined ? '' : bootFile.slice(0, bootFile.lastIndexOf('/') + 1);
    this.firmware.console.println(`Retrieving file: ${directory}${name}`);
    return this.source.fetch(directory + name, address);
  }

  /** The same, to the address that a variable holds. */
  async retrieveTo(name: ByteString, variable: string): Promise<number> {
    const address = parseStrict(requiredVariable(this.firmware, variable), 16);
    if (address === undefined) throw new SilentFailure(`${variable} is no address`);
    return this.retrieve(name, address);
  }

  /** Retrieves a configuration, and ends it with a NUL in RAM. */
  async retrieveText(name: ByteString, address: number): Promise<ByteString> {
    const { ram } = this.firmware;
    const size = await this.retrieve(name, address);
    ram.write(address + size, Uint8Array.of(0));
    return cString(ram.view(address, size));
  }
}

/** U-Boot names a missing variable at once, and then often goes on to another label or file. */
export function requiredVariable({ env, console }: Firmware, name: string): ByteString {
  const value = env.get(name);
  if (value !== undefined) return value;
  const message = `missing environment variable: ${name}`;
  console.println(message);
  throw new SilentFailure(message, 'ENOENT');
}

export function parseConfigAddress(text: ByteString): number {
  const address = parseStrict(text, 16);
  if (address === undefined) throw new BoardError(`Invalid pxefile address: ${text}`);
  return address;
}
