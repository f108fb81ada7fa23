import { attempt, BoardError } from '../../lib/errors.ts';
import type { Environment } from './environment.ts';
import { loadEnvironment, selectedConfig } from './persistence.ts';

/** Loads the environment with U-Boot's account of it on the console. Returns the failure, if any. */
export function loadAndReport(env: Environment): BoardError | undefined {
  const { console } = env.machine;
  const { location } = selectedConfig(env.machine);
  console.print(`Loading Environment from ${location}... `);
  const failure = attempt(() => loadEnvironment(env));
  if (!(failure instanceof BoardError)) {
    console.println('OK');
    return undefined;
  }
  console.println(`*** Warning - ${failure.message}, using default environment\n`);
  return failure;
}
