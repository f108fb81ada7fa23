import type { ByteString } from '../lib/bytes.ts';
import { defineTopic } from '../lib/events.ts';
import { hex } from '../lib/numbers.ts';

/** Where loaded bytes came from. `device` is spelled as a command takes it: `mmc 0`, `mmc 0.1`, `hostfs`, `sf 0:0`. */
export type LoadSource =
  | {
      readonly kind: 'file';
      readonly device: string;
      /** 0 for a whole disk; undefined where there are no partitions, as on hostfs. */
      readonly partition?: number | undefined;
      readonly path: ByteString;
    }
  /** `block` counts from the start of the device. */
  | { readonly kind: 'blocks'; readonly device: string; readonly block: number; readonly count: number }
  | { readonly kind: 'flash'; readonly device: string; readonly offset: number }
  /** `path` is the name that the sender gave, where the protocol has one. */
  | {
      readonly kind: 'serial';
      readonly protocol: 'xmodem' | 'ymodem' | 's-record';
      readonly path?: ByteString | undefined;
    };

export interface Loaded {
  readonly address: number;
  readonly length: number;
  readonly source: LoadSource;
}

/** Emitted once the bytes are in RAM. */
export const LOADED = defineTopic<Loaded>('loaded');

/** One line for a person: `mmc 0:2 /boot/Image`, `mmc 0 block 0x800+0x40`, `sf 0:0 offset 0x100000`. */
export function describeSource(source: LoadSource): ByteString {
  switch (source.kind) {
    case 'file':
      return `${source.device}${source.partition === undefined ? '' : `:${hex(source.partition)}`} ${source.path}`;
    case 'blocks':
      return `${source.device} block 0x${hex(source.block)}+0x${hex(source.count)}`;
    case 'serial':
      return `serial ${source.protocol}${source.path ? ` ${source.path}` : ''}`;
    case 'flash':
      return `${source.device} offset 0x${hex(source.offset)}`;
  }
}
