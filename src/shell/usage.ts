import type { Declaration } from './declaration.ts';

/** A command's forms and explanations, with those of its subcommands. */
export function usageLines(command: Declaration, path = command.name): string[] {
  const forms = command.usage === undefined && command.subcommands ? [] : [command.usage ?? ''].flat();
  const notes = [...(path === command.name ? [] : [command.summary]), ...(command.details?.split('\n') ?? [])];
  return [
    ...forms.map((form) => `${path} ${form}`.trimEnd()),
    ...(forms.length ? notes : []).map((note) => `    ${note}`),
    ...(command.subcommands ?? []).flatMap((subcommand) => usageLines(subcommand, `${path} ${subcommand.name}`)),
    ...(forms.length ? [] : (command.details?.split('\n') ?? [])),
  ];
}

/** What `help <command>` prints, in the frame that lab tools expect. */
export function formatUsage(command: Declaration): string {
  return `${command.name} - ${command.summary}\n\nUsage:\n${usageLines(command).join('\n')}\n`;
}
