import yargs, { type Argv } from 'yargs';
import { allGroups, type Syntax } from './syntax.ts';

/** yargs would take the second word of a tool's name for an argument. */
const NO_BREAK_SPACE = '\u00a0';

export async function helpText(syntax: Syntax, columns: number): Promise<string> {
  const page = yargs([]) as Argv & { usageConfiguration(settings: object): void };
  page.scriptName('sandbox').usage(syntax.usage).locale('en').help(false).version(false).wrap(columns);
  page.updateStrings({ 'Commands:': 'Tools, each with its own --help:' });
  page.usageConfiguration({ 'hide-types': true });
  for (const { name, summary } of syntax.tools ?? []) page.command(name.replaceAll(' ', NO_BREAK_SPACE), summary);
  for (const { title, flags } of allGroups(syntax)) page.options(flags).group(Object.keys(flags), `${title}:`);
  for (const [commandLine, explanation] of syntax.examples) page.example(commandLine, explanation);
  return (await page.getHelp()).replaceAll(NO_BREAK_SPACE, ' ');
}
