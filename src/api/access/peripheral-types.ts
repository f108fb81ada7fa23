/** One GPIO line. If it was named by the label of a button or an LED, 1 is pressed or lit, whichever level that is. */
export interface GpioLine {
  readonly value: 0 | 1;
  readonly direction: 'input' | 'output';
  /** Drives it from outside, through power cycles too. `undefined` lets it go. An output is stronger. */
  drive(value: 0 | 1 | undefined): void;
}

/** A chip that answers each request with one response. */
export interface PacketDevice {
  transfer(request: Uint8Array): Uint8Array;
}

export interface EcDevice extends PacketDevice {
  /** Presses and releases keys of its matrix. The firmware reads them while `stdin` names `cros-ec-keyb`. */
  type(text: string): void;
}

export interface Lcd {
  readonly width: number;
  readonly height: number;
  /** The characters that `vidconsole` has put on it. */
  readonly text: string;
  /** As 0xRRGGBB. */
  pixel(x: number, y: number): number;
  png(): Uint8Array;
}
