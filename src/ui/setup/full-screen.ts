import type { DtNode } from '../../../dts/node.ts';
import type { Editor } from '../../expo/editor.ts';
import type { MenuView } from '../../expo/session.ts';
import type { Variables } from '../capabilities.ts';
import { Terminal, type TerminalOutput } from '../terminal.ts';
import { SetupScreen } from './setup-screen.ts';

/** The setup menu on a terminal of its own, until the view is closed. */
export function openSetup(output: TerminalOutput, env: Variables, editor: Editor, tree: DtNode): MenuView {
  const screen = new SetupScreen(editor, tree);
  return new Terminal(output, env, (canvas) => screen.paint(canvas));
}
