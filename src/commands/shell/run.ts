import { defineCommand } from '../../shell/command.ts';
import { completeVariable } from '../../shell/completion.ts';

export const run = defineCommand({
  name: 'run',
  summary: 'run the commands that variables hold',
  usage: '<variable>...',
  details: 'Stops at the first variable that fails. Local variables cannot be run.',
  minArgs: 1,
  repeatable: true,
  complete: completeVariable,
  async run({ env, shell, console }, names) {
    for (const name of names) {
      const script = env.get(name);
      if (script === undefined) {
        console.println(`## Error: "${name}" not defined`);
        return 1;
      }
      const status = await shell.runString(script, name);
      if (status !== 0) return status;
    }
    return 0;
  },
});
