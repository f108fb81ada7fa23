import { BoardError } from '../../../lib/errors.ts';
import { switchFlag } from '../../board/options/flag.ts';
import { HOST_LANGUAGE, MENU_DISPLAY, type MenuDisplay, type MenuView } from '../../expo/session.ts';
import { type Attachment, defineFlags } from '../flag-group.ts';
import { isTerminal, STDIN, STDOUT } from '../standard-streams.ts';
import { StdioPort, type TerminalMode } from '../stdio-port.ts';
import type { UiPort } from '../ui-port.ts';

/** The other groups' flags that say where the console is. */
interface ConsoleFlags {
  readonly ui?: boolean | undefined;
  readonly show_lcd?: boolean | undefined;
  readonly terminal?: TerminalMode;
  readonly serial?: string;
}

const hasScreen = (): boolean => isTerminal(STDIN) && isTerminal(STDOUT) && process.env.TERM !== 'dumb';

const wantsUi = ({ ui, show_lcd }: ConsoleFlags): boolean => Boolean(ui || show_lcd);

function checkUi({ ui, terminal, serial }: ConsoleFlags): void {
  const flag = ui ? '--ui' : '-l';
  if (serial !== undefined) throw new BoardError(`${flag} and --serial each take the console: give only one`);
  if (terminal === 'cooked') throw new BoardError(`${flag} needs single keys, which -t cooked does not give`);
  if (!hasScreen()) throw new BoardError(`${flag} needs a terminal with a screen on standard input and output`);
}

/** Shows `cedit run` on the console's terminal, and gives that back even if the run ends meanwhile. */
function setupDisplay(port: StdioPort): MenuDisplay & Attachment {
  let view: MenuView | undefined;
  return {
    async open(editor, { tree }) {
      // The first look at the input stops the terminal's echo.
      port.input.peek();
      port.flush();
      const { openSetup } = await import('../../ui/setup/full-screen.ts');
      view = openSetup(process.stdout, process.env, editor, tree);
      return view;
    },
    close: () => view?.close(),
  };
}

export const uiFlags = defineFlags({
  title: 'Terminal UI',
  flags: {
    ui: switchFlag('Show the flash, the environment, CMOS and the buses beside the console'),
    show_lcd: switchFlag('The same, with the LCD first', 'l'),
  },
  options(values) {
    if (wantsUi(values)) checkUi(values);
    return values.show_lcd ? { lcd: true } : {};
  },
  port(values: ConsoleFlags) {
    const { terminal = 'raw-with-sigs' } = values;
    return wantsUi(values) ? import('../ui-port.ts').then(({ UiPort }) => new UiPort(terminal)) : undefined;
  },
  attach(values, { board, port }) {
    const { outside } = board.firmware;
    const { LC_ALL, LC_MESSAGES, LANG } = process.env;
    outside.set(HOST_LANGUAGE, LC_ALL || LC_MESSAGES || LANG);
    if (wantsUi(values)) return (port as UiPort).show(board, Boolean(values.show_lcd));
    if (!(port instanceof StdioPort) || port.echoes || !hasScreen()) return {};
    const display = setupDisplay(port);
    outside.set(MENU_DISPLAY, display);
    return display;
  },
});
