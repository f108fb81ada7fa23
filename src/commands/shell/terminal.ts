import { CLEAR_SCREEN } from '../../console/line-editor.ts';
import { defineCommand } from '../../shell/command.ts';
import { HISTORY } from '../../shell/prompt.ts';

export const cls = defineCommand({
  name: 'cls',
  summary: 'wipe the terminal, and put the cursor at its top left',
  maxArgs: 0,
  run: ({ console }) => console.print(CLEAR_SCREEN),
});

export const history = defineCommand({
  name: 'history',
  summary: 'print the last lines that were typed',
  repeatable: true,
  run({ console, slots }) {
    for (const line of slots.get(HISTORY).lines) console.println(line);
  },
});

export const pause = defineCommand({
  name: 'pause',
  summary: 'wait for a key',
  usage: '[<message>]',
  maxArgs: 1,
  repeatable: true,
  async run({ console }, [message = 'Press any key to continue...']) {
    console.println(message);
    await console.readByte();
  },
});
