import { defineCommand } from '../../shell/command.ts';

export const boot = defineCommand({
  name: 'boot',
  summary: 'do what $bootcmd says, with no delay',
  maxArgs: 0,
  repeatable: true,
  run({ env, shell }) {
    const bootcmd = env.get('bootcmd');
    return bootcmd === undefined ? 1 : shell.runString(bootcmd, 'bootcmd');
  },
});

export const bootd = defineCommand({ ...boot, name: 'bootd', summary: 'the same as boot' });
