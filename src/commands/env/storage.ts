import { attempt, BoardError } from '../../../lib/errors.ts';
import { LOCATIONS } from '../../env/locations/index.ts';
import { NOWHERE, PERSISTENCE, selectLocation } from '../../env/persistence.ts';
import { eraseAndReport, isWritable, loadAndReport, saveAndReport } from '../../env/report.ts';
import { defineCommand } from '../../shell/command.ts';
import { letters } from '../../shell/flags.ts';

export const save = defineCommand({
  name: 'save',
  summary: 'save the environment in the selected location',
  maxArgs: 0,
  run: ({ env }) => saveAndReport(env),
});

export const erase = defineCommand({
  name: 'erase',
  summary: 'erase the saved environment, so that the next start takes the defaults',
  maxArgs: 0,
  run: eraseAndReport,
});

export const load = defineCommand({
  name: 'load',
  summary: 'replace the environment with the saved one',
  run({ env }) {
    const failure = attempt(() => loadAndReport(env));
    if (failure) throw new BoardError(`Failed (${failure.errno})`, failure.code);
  },
});

export const select = defineCommand({
  name: 'select',
  summary: 'choose where the environment is loaded from and saved',
  usage: '<location>',
  minArgs: 1,
  complete: () => [...LOCATIONS.map(({ name }) => name), NOWHERE.location],
  run(firmware, [location = '']) {
    selectLocation(firmware, location);
    firmware.console.println(`Select Environment on ${location}: OK`);
  },
});

export const info = defineCommand({
  name: 'info',
  summary: 'show or test where the environment came from',
  usage: '[-d] [-p] [-q]',
  flags: letters({
    '-d': 'succeed if the defaults are in use',
    '-p': 'succeed if it can be saved',
    '-q': 'print nothing',
  }),
  run(firmware, args, { flags }) {
    const { active, usesDefaults } = firmware.slots.get(PERSISTENCE);
    if (args.length === 0 && flags.given.length === 0) {
      const valid = typeof active === 'object' ? ['valid', 'redundant'][active.index] : 'invalid';
      firmware.console.println(`env_valid = ${valid}\nenv_ready = true\nenv_use_default = ${usesDefaults}`);
    }
    const tests = [
      {
        flag: '-d',
        holds: usesDefaults,
        yes: 'Default environment is used',
        no: 'Environment was loaded from persistent storage',
      },
      {
        flag: '-p',
        holds: isWritable(firmware),
        yes: 'Environment can be persisted',
        no: 'Environment cannot be persisted',
      },
    ].filter(({ flag }) => flags.has(flag));
    if (!flags.has('-q')) {
      for (const { holds, yes, no } of tests) firmware.console.println(holds ? yes : no);
    }
    return tests.every(({ holds }) => holds) ? 0 : 1;
  },
});
