/** An error-correcting code over one step of a page. The check bytes of erased data are erased too. */
export interface Code {
  readonly stepSize: number;
  readonly checkBytes: number;
  /** How many flipped bits it corrects in a step. */
  readonly strength: number;
  encode(data: Uint8Array): Uint8Array;
  /**
   * Mends `data`, given its stored check bytes XOR those that it has now. Returns how many bits were wrong, or
   * undefined, with `data` unchanged, if they are too many.
   */
  correct(data: Uint8Array, difference: Uint8Array): number | undefined;
}

export function flipBit(bytes: Uint8Array, offset: number, bit: number): void {
  bytes[offset] = (bytes[offset] ?? 0) ^ (1 << bit);
}
