import type { KeyName } from '../expo/keys.ts';
import type { Hint } from '../expo/plain-text.ts';
import type { Canvas } from './canvas.ts';
import type { Style } from './style.ts';
import { countFitting, widthOf } from './text.ts';

const lengthOf = ({ label, action }: Hint): number => widthOf(` ${label} ${action} `);

/** The line that shows the keys. The first hints give way when it is narrow; a click on one presses its key. */
export function paintKeyBar(bar: Canvas, hints: readonly Hint[], keyStyle: Style, press: (key: KeyName) => void): void {
  const first = hints.length - countFitting(hints.map(lengthOf).reverse(), bar.width);
  const spans = hints.slice(first).flatMap(({ label, action, key }) => {
    const click = key && (() => press(key));
    return [
      { text: ` ${label}`, style: keyStyle, click },
      { text: ` ${action} `, click },
    ];
  });
  bar.line(0, 0, spans);
}
