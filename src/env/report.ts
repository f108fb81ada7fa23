import { attempt, BoardError, SilentFailure } from '../../lib/errors.ts';
import type { Machine } from '../console/machine.ts';
import type { Environment } from './environment.ts';
import { eraseEnvironment, loadEnvironment, locationOf, saveEnvironment, selectedConfig } from './persistence.ts';

/** Loads the environment with U-Boot's account of it on the console. After a failure it has the defaults. */
export function loadAndReport(env: Environment): void {
  const { console } = env.machine;
  const { location } = selectedConfig(env.machine);
  console.print(`Loading Environment from ${location}... `);
  const failure = attempt(() => loadEnvironment(env));
  if (failure) {
    console.println(`*** Warning - ${failure.message}, using default environment\n`);
    throw new SilentFailure(failure.message, failure.code);
  }
  console.println('OK');
}

/** The same for a save. */
export function saveAndReport(env: Environment): void {
  const { machine } = env;
  machine.console.print(`Saving Environment to ${selectedConfig(machine).location}... `);
  requireWritable(machine);
  reportChange(machine, () => saveEnvironment(env));
}

export function eraseAndReport(machine: Machine): void {
  requireWritable(machine);
  machine.console.print(`Erasing Environment on ${selectedConfig(machine).location}... `);
  reportChange(machine, () => eraseEnvironment(machine));
}

export function isWritable(machine: Machine): boolean {
  const location = locationOf(selectedConfig(machine));
  return location !== undefined && !location.readOnly;
}

function requireWritable(machine: Machine): void {
  if (!isWritable(machine)) throw new BoardError('not possible', 'EROFS');
}

/** Runs `work` through to the host's file, and ends the line with how that went. */
function reportChange({ console, storage }: Machine, work: () => void): void {
  const failure = attempt(() => {
    work();
    storage.sync();
  });
  if (failure) {
    console.println(`${failure.message}\nFailed (${failure.errno})`);
    throw new SilentFailure(failure.message, failure.code);
  }
  console.println('OK');
}
