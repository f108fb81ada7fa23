// A sound card as its three parts, under the bindings of U-Boot's sandbox: the card's driver makes samples, an I2S
// transmitter takes the time that they last, and the codec plays them unless it is muted. Start at `cardDriver`.
// What is played leaves the board as the event `SOUND_PLAYED`.
import { BoardError } from '../../lib/errors.ts';
import { defineTopic } from '../../lib/events.ts';
import { defineSlot } from '../../lib/slots.ts';
import { type Device, type DeviceClass, type Driver, defineClass } from '../model/driver.ts';

export const SAMPLE_RATE = 48_000;
export const CHANNELS = 2;

const AMPLITUDE = 16_000;
const FRAMES_PER_BUFFER = SAMPLE_RATE / 10;

/** What reached the speakers: signed 16-bit samples, left and right in turn. */
export const SOUND_PLAYED = defineTopic<Int16Array>('sound');

interface Codec {
  unmute(): void;
  convert(samples: Int16Array): void;
}

interface I2s {
  /** Takes as long, on the board's clock, as the samples last. */
  send(samples: Int16Array, to: Codec): void;
}

export interface Sound {
  setUp(): void;
  /** A square wave, or silence for 0 Hz. It plays a buffer at each step, so that the caller can stop it. */
  beep(milliseconds: number, hertz: number): Iterable<void>;
}

const CODEC = defineClass<Codec>('audio-codec');
const I2S = defineClass<I2s>('i2s');
export const SOUND = defineClass<Sound>('sound');

const MUTED = defineSlot(() => true);

const codecDriver: Driver<Codec> = {
  name: 'sandbox_codec',
  class: CODEC,
  compatible: ['sandbox,audio-codec'],
  probe: ({ slots, hardware }) => ({
    unmute: () => slots.set(MUTED, false),
    convert(samples) {
      if (!slots.get(MUTED)) hardware.events.emit(SOUND_PLAYED, samples);
    },
  }),
};

const i2sDriver: Driver<I2s> = {
  name: 'sandbox_i2s',
  class: I2S,
  compatible: ['sandbox,i2s'],
  probe: ({ hardware }) => ({
    send(samples, to) {
      hardware.clock.skip((samples.length / CHANNELS / SAMPLE_RATE) * 1e6);
      to.convert(samples);
    },
  }),
};

function linkOf<T>({ node, hardware }: Device, name: string, deviceClass: DeviceClass<T>): T {
  const device = hardware.devices.at(node.child(name)?.follow('sound-dai'));
  if (!device) throw new BoardError(`${node.path}/${name} needs a sound-dai`, 'ENODEV');
  return device.as(deviceClass);
}

/** `count` frames of a square wave, from frame number `first` on. */
function squareWave(hertz: number, first: number, count: number): Int16Array {
  const silence = new Int16Array(count * CHANNELS);
  if (!hertz) return silence;
  return silence.map((_, index) => {
    const frame = first + Math.floor(index / CHANNELS);
    const halfWaves = Math.floor((frame * 2 * hertz) / SAMPLE_RATE);
    return halfWaves % 2 ? -AMPLITUDE : AMPLITUDE;
  });
}

const cardDriver: Driver<Sound> = {
  name: 'sandbox_sound',
  class: SOUND,
  compatible: ['sandbox,sound'],
  probe(device) {
    const i2s = linkOf(device, 'cpu', I2S);
    const codec = linkOf(device, 'codec', CODEC);
    return {
      setUp: () => codec.unmute(),
      *beep(milliseconds, hertz) {
        codec.unmute();
        const frames = (milliseconds * SAMPLE_RATE) / 1000;
        for (let first = 0; first < frames; first += FRAMES_PER_BUFFER) {
          const count = Math.min(FRAMES_PER_BUFFER, frames - first);
          i2s.send(squareWave(hertz, first, count), codec);
          yield;
        }
      },
    };
  },
};

export const soundDrivers: readonly Driver[] = [codecDriver, i2sDriver, cardDriver];
