import { BUILT_IN_CALLBACKS, CALLBACKS } from '../../env/callbacks.ts';
import { ACCESSES, BUILT_IN_FLAGS, type Flags, parseFlags, TYPES } from '../../env/flags.ts';
import { defineCommand } from '../../shell/command.ts';

const COLUMN_WIDTH = 20;

const underline = (heading: string): string => '-'.repeat(heading.length);

function table(title: string, headings: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `\t${cells.map((cell) => cell.padEnd(COLUMN_WIDTH)).join(' ')}\n`;
  return `${title}:\n${[headings, headings.map(underline), ...rows].map(line).join('')}`;
}

function legend(kind: string, position: number, choices: readonly { letter: string; name: string }[]): string {
  const heading = `Variable ${kind} Name`;
  const rows = choices.map(({ letter, name }) => `\t${letter}   -\t${name}\n`).join('');
  const title = `Available variable ${kind.toLowerCase()} flags (position ${position})`;
  return `${title}:\n\tFlag\t${heading}\n\t----\t${underline(heading)}\n${rows}`;
}

export const flags = defineCommand({
  name: 'flags',
  summary: 'list the types and access limits, and the variables that have one',
  details: 'Give them in .flags, as <name>:<type><access>,...',
  run({ env, console }) {
    const headings = ['Variable Name', 'Variable Type', 'Variable Access'];
    const row = (name: string, { type, access }: Flags): string[] => [name, type.name, access.name];
    const builtIn = BUILT_IN_FLAGS.map(({ pattern, attribute }) => row(pattern, parseFlags(attribute)));
    const active = env.names().flatMap((name) => {
      const rules = env.rulesOf(name);
      return rules.type === TYPES[0] && rules.access === ACCESSES[0] ? [] : [row(name, rules)];
    });
    const tables = [table('Static flags', headings, builtIn), table('Active flags', headings, active)];
    console.print([legend('Type', 0, TYPES), legend('Access', 1, ACCESSES), ...tables].join('\n'));
  },
});

export const callbacks = defineCommand({
  name: 'callbacks',
  summary: 'list the callbacks, and the variables that are bound to one',
  details: 'Bind them in .callbacks, as <name>:<callback>,...',
  run({ env, console }) {
    const headings = ['Variable Name', 'Callback Name'];
    const names = [...CALLBACKS.keys()].sort();
    const available = ['Callback Name', underline('Callback Name'), ...names].map((line) => `\t${line}\n`);
    const builtIn = BUILT_IN_CALLBACKS.map(({ pattern, attribute }) => [pattern, attribute]);
    const active = env.names().flatMap((name) => {
      const { callback = '' } = env.rulesOf(name);
      return CALLBACKS.has(callback) ? [[name, callback]] : [];
    });
    console.println(`Available callbacks:\n${available.join('')}`);
    console.println(table('Static callback bindings', headings, builtIn));
    console.print(table('Active callback bindings', headings, active));
  },
});
