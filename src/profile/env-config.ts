/** What stands before the variables: a CRC, a CRC and a flag byte, or Broadcom's magic, length and CRC. */
export type Header = 'plain' | 'flagged' | 'broadcom';

/**
 * How two copies say which is newer. `flag`: the new one is marked active, and then the old one obsolete, which NOR
 * flash can do without an erase. `count`: each save counts up.
 */
export type Scheme = 'flag' | 'count';

export interface ImageLayout {
  /** Of one copy, with its header. */
  readonly size: number;
  readonly header: Header;
}

/** Where one copy is. What `device` and `file` mean is up to the location. */
export interface Place {
  readonly device: string;
  /** Negative counts from the end of the device. */
  readonly offset: number;
  readonly file?: string | undefined;
  /** On NAND, how far from `offset` the copy may move to get past bad blocks. */
  readonly range?: number | undefined;
}

/** Where a build keeps its environment, and in which format. */
export interface EnvConfig extends ImageLayout {
  readonly location: string;
  readonly scheme: Scheme;
  /** One, or two for a redundant environment. */
  readonly places: readonly Place[];
}
