import { defineSlot } from '../../lib/slots.ts';
import type { Hardware } from '../model/driver.ts';
import type { Link } from './link.ts';

/** For each frame, in either direction, the chance from 0 to 1 that this happens to it. */
export interface NetFaults {
  readonly lose?: number | undefined;
  /** It arrives twice. */
  readonly repeat?: number | undefined;
  /** It arrives after the next frame, or a second late if none follows. */
  readonly reorder?: number | undefined;
}

export const NET_FAULTS = defineSlot<NetFaults | undefined>(() => undefined);

const LONGEST_DELAY_MICROS = 1_000_000;

/** One direction of a bad cable. */
class Lane {
  #held: { readonly frames: Buffer[]; readonly until: number } | undefined;

  constructor(
    private readonly hardware: Hardware,
    private readonly faults: NetFaults,
    private readonly deliver: (frame: Buffer) => void,
  ) {}

  get releaseTime(): number {
    return this.#held?.until ?? Number.POSITIVE_INFINITY;
  }

  carry(frame: Buffer): void {
    if (this.#happens(this.faults.lose)) return;
    const frames = this.#happens(this.faults.repeat) ? [frame, frame] : [frame];
    if (!this.#held && this.#happens(this.faults.reorder)) {
      this.#held = { frames, until: this.hardware.clock.micros() + LONGEST_DELAY_MICROS };
      return;
    }
    frames.forEach(this.deliver);
    this.release();
  }

  release(): void {
    const frames = this.#held?.frames;
    this.#held = undefined;
    frames?.forEach(this.deliver);
  }

  #happens(chance = 0): boolean {
    return chance > 0 && this.hardware.random.uint32() < chance * 2 ** 32;
  }
}

/** `link` with faults drawn from the board's random numbers, so that a seed repeats them. */
export function withFaults(link: Link, faults: NetFaults, hardware: Hardware): Link {
  const { clock } = hardware;
  const arrived: Buffer[] = [];
  const outward = new Lane(hardware, faults, (frame) => link.send(frame));
  const inward = new Lane(hardware, faults, (frame) => arrived.push(frame));
  return {
    send: (frame) => outward.carry(frame),
    receive() {
      for (const lane of [outward, inward]) {
        if (lane.releaseTime <= clock.micros()) lane.release();
      }
      while (arrived.length === 0) {
        const frame = link.receive();
        if (!frame) break;
        inward.carry(frame);
      }
      return arrived.shift();
    },
    wait(micros) {
      const untilRelease = Math.min(outward.releaseTime, inward.releaseTime) - clock.micros();
      return link.wait(Math.max(0, Math.min(micros, untilRelease)));
    },
    close() {
      outward.release();
      return link.close();
    },
  };
}
