import { attempt } from '../../../lib/errors.ts';
import { LOCATIONS } from '../../env/locations/index.ts';
import {
  eraseEnvironment,
  locationOf,
  NOWHERE,
  PERSISTENCE,
  saveEnvironment,
  selectedConfig,
  selectLocation,
} from '../../env/persistence.ts';
import { loadAndReport } from '../../env/report.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { splitOptions } from '../options.ts';

function writable(firmware: Firmware): boolean {
  const location = locationOf(selectedConfig(firmware));
  return location !== undefined && !location.readOnly;
}

function change(firmware: Firmware, work: () => void): number {
  const { console, storage } = firmware;
  const failure = attempt(() => {
    work();
    storage.sync();
  });
  console.println(failure ? `${failure.message}\nFailed (${failure.errno})` : 'OK');
  return failure ? 1 : 0;
}

function impossible({ console }: Firmware): number {
  console.println('not possible');
  return 1;
}

export const save = defineCommand({
  name: 'save',
  summary: 'save the environment in the selected location',
  maxArgs: 0,
  run(firmware) {
    firmware.console.print(`Saving Environment to ${selectedConfig(firmware).location}... `);
    return writable(firmware) ? change(firmware, () => saveEnvironment(firmware.env)) : impossible(firmware);
  },
});

export const erase = defineCommand({
  name: 'erase',
  summary: 'erase the saved environment, so that the next start takes the defaults',
  maxArgs: 0,
  run(firmware) {
    if (!writable(firmware)) return impossible(firmware);
    firmware.console.print(`Erasing Environment on ${selectedConfig(firmware).location}... `);
    return change(firmware, () => eraseEnvironment(firmware));
  },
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
  details: '-d  succeed if the defaults are in use\n-p  succeed if it can be saved\n-q  print nothing',
  run(firmware, args) {
    const { active, usesDefaults } = firmware.slots.get(PERSISTENCE);
    const options = splitOptions(args, 'dpq');
    if (!options) return USAGE;
    if (args.length === 0) {
      const valid = typeof active === 'object' ? ['valid', 'redundant'][active.index] : 'invalid';
      firmware.console.println(`env_valid = ${valid}\nenv_ready = true\nenv_use_default = ${usesDefaults}`);
    }
    const tests = [
      {
        letter: 'd',
        holds: usesDefaults,
        yes: 'Default environment is used',
        no: 'Environment was loaded from persistent storage',
      },
      {
        letter: 'p',
        holds: writable(firmware),
        yes: 'Environment can be persisted',
        no: 'Environment cannot be persisted',
      },
    ].filter(({ letter }) => options.letters.includes(letter));
    for (const { holds, yes, no } of options.letters.includes('q') ? [] : tests)
      firmware.console.println(holds ? yes : no);
    return tests.every(({ holds }) => holds) ? 0 : 1;
  },
});
