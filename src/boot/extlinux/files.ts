import { type ByteString, cString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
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
  /** Loads a file into RAM and returns its size, or undefined once any message of its own is printed. */
  fetch(path: ByteString, address: number): Promise<number | undefined> | number | undefined;
}

/** `mount` is called for each file, and prints why if it fails. */
export function filesystemSource(firmware: Firmware, bootFile: ByteString, mount: () => Mount | undefined): FileSource {
  return {
    bootFile,
    confined: false,
    fetch(path, address) {
      const mounted = mount();
      if (!mounted) return undefined;
      const size = attempt(() => loadFile(firmware, mounted, path, address));
      if (!(size instanceof BoardError)) return size;
      reportFailure(firmware, size, { mount: mounted, action: 'read', path });
      return undefined;
    },
  };
}

/** Fetches what a configuration names, and says so. */
export class Retriever {
  constructor(
    private readonly firmware: Firmware,
    private readonly source: FileSource,
  ) {}

  /** Returns the file's size. */
  async retrieve(name: ByteString, address: number): Promise<number | undefined> {
    const { bootFile, confined } = this.source;
    const directory = name.startsWith('/') && !confined ? '' : bootFile.slice(0, bootFile.lastIndexOf('/') + 1);
    this.firmware.console.println(`Retrieving file: ${directory}${name}`);
    return this.source.fetch(directory + name, address);
  }

  /** The same, to the address that a variable holds. */
  async retrieveTo(name: ByteString, variable: string): Promise<number | undefined> {
    const text = requiredVariable(this.firmware, variable);
    const address = text === undefined ? undefined : parseStrict(text, 16);
    return address === undefined ? undefined : this.retrieve(name, address);
  }

  /** Retrieves a configuration, and ends it with a NUL in RAM. */
  async retrieveText(name: ByteString, address: number): Promise<ByteString | undefined> {
    const { ram } = this.firmware;
    const size = await this.retrieve(name, address);
    if (size === undefined) return undefined;
    ram.write(address + size, Uint8Array.of(0));
    return cString(ram.view(address, size));
  }
}

export function requiredVariable({ env, console }: Firmware, name: string): ByteString | undefined {
  const value = env.get(name);
  if (value === undefined) console.println(`missing environment variable: ${name}`);
  return value;
}
