import { encodeUtf8 } from '../../lib/bytes.ts';
import { defineTopic } from '../../lib/events.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Console } from '../console/console.ts';
import type { Machine } from '../console/machine.ts';
import type { Editor } from './editor.ts';
import { ESC, readKey } from './keys.ts';
import { renderPlain } from './plain-text.ts';

const MAX_CLICK_MICROS = 500_000;

/** An open menu on a screen. */
export interface MenuView {
  draw(): void;
  /** Does to the editor what a click on this cell means. */
  click(x: number, y: number): void;
  close(): void;
}

/** Whoever runs the board plugs this in, if they have a terminal. */
export interface MenuDisplay {
  open(editor: Editor, machine: Machine): Promise<MenuView>;
}

export const MENU_DISPLAY = defineSlot<MenuDisplay | undefined>(() => undefined);

/** The user's language, for a board whose environment names none. */
export const HOST_LANGUAGE = defineSlot<string | undefined>(() => undefined);

/** The open menu as plain text before each key is read, and undefined when it closes. A listener stands for a screen. */
export const MENU_SCREEN = defineTopic<string | undefined>('menu screen');

/** Feeds the editor keys from the console until the user leaves. Fails if the input ends first. */
export async function runEditor(machine: Machine, editor: Editor): Promise<void> {
  const { console, events } = machine;
  const view = await machine.outside.get(MENU_DISPLAY)?.open(editor, machine);
  try {
    while (!editor.outcome) {
      if (view) view.draw();
      else if (events.heard(MENU_SCREEN)) events.emit(MENU_SCREEN, renderPlain(editor));
      else if (isWatched(machine)) console.print(encodeUtf8(`\n${renderPlain(editor)}`));
      const key = await readKey(console);
      if (key.name === 'click') view?.click(key.x, key.y);
      else editor.press(key);
      if (key.name === 'click' && editor.outcome) await skipRelease(console);
    }
  } finally {
    view?.close();
    events.emit(MENU_SCREEN, undefined);
  }
}

/** The shell would take the release of the button that closed the menu for typing. */
async function skipRelease(console: Console): Promise<void> {
  const waiting = await console.waitForInput(MAX_CLICK_MICROS);
  if (waiting && console.port.input.peek() === ESC.charCodeAt(0)) await readKey(console);
}

/** Whether a person is about to choose a key. Keys from a pipe need no screen. */
function isWatched({ console: { port } }: Machine): boolean {
  return port.interactive && port.input.open && port.input.peek() === undefined;
}
