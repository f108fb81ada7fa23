// Notes which commands run in this worker; every-command-runs.js judges the notes of all workers.
// The real command is another process, so what a test runs only through it does not count.
import { COMMAND_GROUPS } from '../../src/commands/index.ts';

/** The full names, such as `sf test`, of the commands whose `run` has not been reached. */
export const notRun = new Set();

function watch(command, name) {
  const { run, subcommands } = command;
  if (run) {
    notRun.add(name);
    command.run = (...args) => {
      notRun.delete(name);
      return run.apply(command, args);
    };
  }
  if (subcommands) {
    // Two commands may share a subcommand. Each gets a copy, so that it has to run under both.
    command.subcommands = subcommands.map((subcommand) => watch({ ...subcommand }, `${name} ${subcommand.name}`));
  }
  return command;
}

for (const { commands } of COMMAND_GROUPS) {
  for (const command of commands) watch(command, command.name);
}
