import { CROS_EC } from '../../../../drivers/cros-ec/ec.ts';
import { KeyMatrix } from '../../../../drivers/cros-ec/matrix.ts';
import { type Framebuffer, VIDEO } from '../../../../drivers/video/framebuffer.ts';
import { attempt } from '../../../../lib/errors.ts';
import { Vidconsole } from '../../../console/vidconsole.ts';
import type { Key } from '../../../expo/keys.ts';
import { BLUE, type Color, GREEN, type Line, RED } from '../../style.ts';
import { type PanelFactory, type Room, TONES } from '../panel.ts';

const TYPED: Partial<Record<Key['name'], string>> = {
  enter: '\r',
  backspace: '\b',
  interrupt: '\x03',
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
};
/** The first colour of xterm's cube of 6 x 6 x 6. */
const CUBE_START = 16;
/** Where the six levels of xterm's colour cube meet. */
const CUBE_EDGES = [48, 115, 155, 195, 235];

/** The mean of some pixels. */
function colourOf(pixels: Uint32Array): Color {
  const [red = 0, green = 0, blue = 0] = [16, 8, 0].map((shift) => {
    const mean = pixels.reduce((sum, pixel) => sum + ((pixel >> shift) & 0xff), 0) / pixels.length;
    return CUBE_EDGES.filter((edge) => mean >= edge).length;
  });
  const inCube = CUBE_START + 36 * red + 6 * green + blue;
  const basic = (red > 1 ? RED : 0) | (green > 1 ? GREEN : 0) | (blue > 1 ? BLUE : 0);
  return [inCube, basic];
}

/** Each cell is two square dots, one above the other. */
function picture(screen: Framebuffer, { width, height }: Room): Line[] {
  const scale = Math.max(1, screen.width / Math.max(width, 1), screen.height / (2 * Math.max(height, 1)));
  const dotsOf = (y: number): Color[] => {
    const row = screen.row(Math.min(Math.floor((y + 0.5) * scale), screen.height - 1));
    return Array.from({ length: Math.floor(screen.width / scale) }, (_, x) =>
      colourOf(row.subarray(x * scale, (x + 1) * scale)),
    );
  };
  return Array.from({ length: Math.floor(screen.height / scale / 2) }, (_, y) => {
    const lower = dotsOf(2 * y + 1);
    return dotsOf(2 * y).map((upper, x) => ({
      text: `${upper}` === `${lower[x]}` ? ' ' : '▀',
      style: { fg: upper, bg: lower[x] },
    }));
  });
}

/** Its pixels once a bitmap is drawn, and its text until then. While it has the focus, keys go to the EC's keyboard. */
export const lcdPanel: PanelFactory = (board) => {
  const consoles = (): Vidconsole[] => board.firmware.devices.list(VIDEO).map((device) => new Vidconsole(device));
  let swapped = false;
  return {
    title: 'LCD',
    weight: 4,
    hints: [{ label: 'Tab', action: 'Text or pixels', key: 'tab' }],
    note() {
      const screen = consoles()[0]?.framebuffer;
      return screen && { text: `${screen.width} x ${screen.height}`, style: TONES.faint };
    },
    press(key) {
      const { devices, console } = board.firmware;
      const [ec] = devices.list(CROS_EC);
      const keyboard = console.routeOf('stdin').includes('cros-ec-keyb') && ec && KeyMatrix.of(ec);
      const text = key.name === 'character' ? key.text : TYPED[key.name];
      if (key.name === 'tab') {
        swapped = !swapped;
      } else {
        if (!keyboard || text === undefined) return false;
        const missingKey = attempt(() => keyboard.type(text));
        if (missingKey) return false;
      }
      console.wake();
      return true;
    },
    lines(room) {
      const [lcd] = consoles();
      if (!lcd) return [];
      if (lcd.hasPicture !== swapped) return picture(lcd.framebuffer, room);
      const lines = lcd.text.split('\n').slice(-room.height);
      return Array.from({ length: room.height }, (_, y) => [{ text: lines[y] ?? '' }]);
    },
  };
};
