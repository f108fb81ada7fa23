import type { CommandGroup } from '../../shell/command.ts';
import { echo, exit, fail, showvar, succeed } from './basics.ts';
import { help, questionMark } from './help.ts';
import { itest } from './itest.ts';
import { run } from './run.ts';
import { setexpr } from './setexpr.ts';
import { cls, history, pause } from './terminal.ts';
import { bracket, test } from './test.ts';
import { sleep, time } from './timing.ts';

export const shellCommands: CommandGroup = {
  title: 'Shell',
  commands: [
    help,
    questionMark,
    echo,
    run,
    exit,
    succeed,
    fail,
    test,
    bracket,
    itest,
    setexpr,
    showvar,
    sleep,
    time,
    pause,
    cls,
    history,
  ],
};
