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
  run({ env, console }) {
    const failure = loadAndReport(env);
    if (failure) console.println(`Failed (${failure.errno})`);
    return failure ? 1 : 0;
  },
});

export const select = defineCommand({
  name: 'select',
  summary: 'choose where the environment is loaded from and saved',
  usage: '<location>',
  minArgs: 1,
  complete: () => [...LOCATIONS.map(({ name }) => name), NOWHERE.location],
  run(firmware, [location = '']) {
    const found = selectLocation(firmware, location);
    firmware.console.println(`Select Environment on ${location}: ${found ? 'OK' : 'driver not found'}`);
    return found ? 0 : 1;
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
