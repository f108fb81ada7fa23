import type { Store } from '../../../state/store.ts';
import type { ByteOrder } from '../image.ts';

/** A flash or disk image. */
export type Source = Pick<Store, 'size' | 'read'>;

/** The headers that a scan looks for, in the order in which it tries them. */
export const SCANNED_HEADERS = ['flagged', 'plain'] as const;

export type ScannedHeader = (typeof SCANNED_HEADERS)[number];

/** Text in the place and shape of a copy. */
export interface Sighting {
  readonly offset: number;
  readonly header: ScannedHeader;
  readonly variables: number;
}

/** A copy whose CRC is right. */
export interface GoodCopy extends Sighting {
  readonly size: number;
  readonly byteOrder: ByteOrder;
  readonly flag: number;
}

/** What a scan found. */
export interface Sightings {
  readonly good: GoodCopy[];
  readonly damaged: Sighting[];
  /** False if the image had so much that resembles an environment that some of it was passed over. */
  thorough: boolean;
}
