import type { Editor } from './editor.ts';
import type { KeyName } from './keys.ts';

export const DISCARD_QUESTION = 'Discard the changes and exit?';

/** A key for the line at the bottom. Clicking it presses `key`. */
export interface Hint {
  readonly label: string;
  readonly action: string;
  readonly key?: KeyName;
}

const SAVE: Hint = { label: 'F10', action: 'Save and exit', key: 'f10' };
const MOVE: Hint = { label: 'Up/Down', action: 'Move' };
const CANCEL: Hint = { label: 'Esc', action: 'Cancel', key: 'escape' };
const enter = (action: string): Hint => ({ label: 'Enter', action, key: 'enter' });

/** The keys that matter now. */
export function hintsFor({ mode, expo }: Editor): Hint[] {
  if (mode.kind === 'list') return [MOVE, enter('Select'), CANCEL];
  if (mode.kind === 'edit') return [enter('Accept'), CANCEL, SAVE];
  if (mode.kind === 'confirm') {
    return [{ label: 'Y', action: 'Discard' }, { label: 'N', action: 'Keep editing' }, CANCEL];
  }
  const tabs: Hint[] = expo.scenes.length > 1 ? [{ label: 'Left/Right', action: 'Page', key: 'right' }] : [];
  return [MOVE, ...tabs, enter('Change'), SAVE, { label: 'Esc', action: 'Exit', key: 'escape' }];
}

/** Spells out the characters that would act on a terminal: `^[` for Esc, `<202e>` for a change of direction. */
export function showControls(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x80 ? `^${String.fromCharCode(code ^ 0x40)}` : `<${code.toString(16)}>`;
  });
}

/** The whole scene as lines of text, with `>` at the highlight. */
export function renderPlain(editor: Editor): string {
  const { expo, scene, mode } = editor;
  const tabs = expo.scenes.map((tab) =>
    tab === scene && expo.scenes.length > 1 ? `[${editor.say(tab.title)}]` : editor.say(tab.title),
  );
  const width = scene.settings.reduce((widest, { title }) => Math.max(widest, editor.say(title).length), 0);
  const rows = scene.settings.flatMap((setting) => {
    const open = mode.kind === 'list' && mode.menu === setting;
    const pointer = setting === editor.setting && !open ? '>' : ' ';
    const row = `${pointer} ${editor.say(setting.title).padEnd(width)}  [${editor.valueOf(setting)}]`;
    if (!open) return [row];
    const items = mode.menu.items.map(
      ({ label }, index) => `    ${index === mode.highlighted ? '>' : ' '} ${editor.say(label)}`,
    );
    return [row, ...items];
  });
  const keys = hintsFor(editor).map(({ label, action }) => `${label} ${action}`);
  const lines = [tabs.join('  '), '', ...rows, '', messageOf(editor), keys.join('  ')];
  return lines.map((line) => `${showControls(line)}\n`).join('');
}

function messageOf(editor: Editor): string {
  const { mode, scene } = editor;
  if (mode.kind !== 'confirm') return editor.say(scene.prompt);
  return `${DISCARD_QUESTION} ${mode.discard ? '[Yes] No' : 'Yes [No]'}`;
}
