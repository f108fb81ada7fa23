import { type ByteString, decodeUtf8 } from '../../../../lib/bytes.ts';
import { PERSISTENCE } from '../../../env/persistence.ts';
import type { Variable } from '../../../profile/profile.ts';
import type { Firmware } from '../../../shell/firmware.ts';
import type { Line, Style } from '../../style.ts';
import { type PanelFactory, TONES } from '../panel.ts';

const MARKS = { '+': TONES.good, '*': TONES.changed, '-': TONES.bad } as const satisfies Record<string, Style>;

/** The firmware sets it after each load, so it is no change of the user's. */
const SET_AT_START = 'fdtcontroladdr';

interface Entry {
  readonly variable: Variable;
  /** Added, changed or deleted since the last load or save. */
  readonly mark: keyof typeof MARKS | undefined;
}

/** Those that `saveenv` would change come first. */
function entriesOf({ env, slots }: Firmware): Entry[] {
  const stored = new Map<ByteString, ByteString>(slots.get(PERSISTENCE).stored);
  const present = env.variables().map((variable): Entry => {
    const [name, value] = variable;
    const old = stored.get(name);
    stored.delete(name);
    if (old === value || name === SET_AT_START) return { variable, mark: undefined };
    return { variable, mark: old === undefined ? '+' : '*' };
  });
  const deleted = Array.from(stored, (variable): Entry => ({ variable, mark: '-' }));
  return [...present.filter(({ mark }) => mark), ...deleted, ...present.filter(({ mark }) => !mark)];
}

function lineOf({ variable: [name, value], mark }: Entry): Line {
  const style = mark && { ...MARKS[mark], bold: true };
  return [
    { text: `${mark ?? ' '} ${decodeUtf8(name)}`, style },
    { text: '=', style: TONES.faint },
    { text: decodeUtf8(value), style: mark && mark !== '-' ? undefined : TONES.faint },
  ];
}

export const environmentPanel: PanelFactory = (board) => ({
  title: 'Environment',
  weight: 2,
  note() {
    const unsaved = entriesOf(board.firmware).filter(({ mark }) => mark).length;
    if (unsaved) return { text: `${unsaved} unsaved`, style: TONES.changed };
    return { text: board.firmware.slots.get(PERSISTENCE).active ? 'saved' : 'defaults', style: TONES.faint };
  },
  lines: () => entriesOf(board.firmware).map(lineOf),
});
