import type { Declaration } from './declaration.ts';
import { flagLines } from './flags.ts';

/** A command's forms and explanations, with those of its subcommands. */
export function usageLines(command: Declaration, path = command.name): string[] {
  const notes = [...(command.details?.split('\n') ?? []), ...(command.flags ? flagLines(command.flags) : [])];
  const below = (command.subcommands ?? []).flatMap((subcommand) =>
    usageLines(subcommand, `${path} ${subcommand.name}`),
  );
  const hasOnlySubcommands = command.usage === undefined && command.subcommands !== undefined;
  if (hasOnlySubcommands) return [...below, ...notes];

  const isSubcommand = path !== command.name;
  if (isSubcommand) notes.unshift(command.summary);
  const forms = [command.usage ?? ''].flat().map((form) => `${path} ${form}`.trimEnd());
  return [...forms, ...notes.map((note) => `    ${note}`), ...below];
}

/** What `help <command>` prints, in the frame that lab tools expect. */
export function formatUsage(command: Declaration): string {
  return `${command.name} - ${command.summary}\n\nUsage:\n${usageLines(command).join('\n')}\n`;
}
