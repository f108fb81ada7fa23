import { defineSlot } from '../../lib/slots.ts';
import type { Hardware } from '../model/driver.ts';

/** Carries Ethernet frames, without their check sequence, for as long as one network command runs. */
export interface Link {
  send(frame: Buffer): void;
  /** The next frame that has arrived, if any. */
  receive(): Buffer | undefined;
  /** Lets up to `micros` pass on the board's clock. It returns early when a frame may have come. */
  wait(micros: number): Promise<void> | undefined;
  /** Resolves once what was sent has left. */
  close(): Promise<void> | undefined;
}

/** The far end of the cable. */
export type Network = (hardware: Hardware) => Promise<Link>;

/** A cable that leads nowhere. Nothing can arrive, so no wait takes real time. */
export const unplugged: Network = async ({ clock }) => ({
  send: () => undefined,
  receive: () => undefined,
  wait(micros) {
    clock.skip(micros);
    return undefined;
  },
  close: () => undefined,
});

/** Every Ethernet device of a board is plugged into this one network. */
export const NETWORK = defineSlot<Network>(() => unplugged);
