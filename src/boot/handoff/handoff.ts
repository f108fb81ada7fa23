import { RunEnded } from '../../shell/ending.ts';

/** Something that the firmware leaves in RAM for what it starts. */
export interface HandoffPiece {
  readonly address: number;
  /** In bytes, as it lies at `address`: after decompression and after the firmware's edits. */
  readonly size: number;
  /** Of those bytes, in hexadecimal. */
  readonly sha256: string;
  /** The file or the range of a device that it was loaded from. Missing if it came into RAM some other way. */
  readonly source?: string;
  /** Its name or number inside that file, when the file is a FIT or a multi-file image. */
  readonly image?: string;
  /** What was later put on top of some of it, so that it is probably damaged. */
  readonly overwrittenBy?: string;
}

/** What the firmware starts, and with what. Plain data: `--handoff` writes it as JSON. Fields are only ever added. */
export interface Handoff {
  /** `linux`, `efi` for an EFI application, or the name that `mkimage -O` has for another system. */
  readonly os: string;
  readonly entry: number;
  /** The kernel, or the EFI application. */
  readonly kernel: HandoffPiece;
  readonly initrd?: HandoffPiece;
  readonly fdt?: HandoffPiece;
  /** The command line that the kernel would see. */
  readonly bootargs: string;
  /** The configuration that was booted, if the kernel came from a FIT. */
  readonly configuration?: string;
  /** The TPM's PCRs that have been extended, by number: SHA-256, in hexadecimal. Missing if there are none. */
  readonly pcrs?: Readonly<Record<number, string>>;
  /** What is likely to go wrong, though a board would start the kernel without a word. Missing if there is nothing. */
  readonly warnings?: readonly string[];
}

/** Ends a run at the moment when the kernel would start. */
export class HandedOff extends RunEnded {
  constructor(
    readonly handoff: Handoff,
    /** The devicetree blob that the kernel would get. */
    readonly tree: Uint8Array | undefined,
  ) {
    super('handoff');
  }
}
