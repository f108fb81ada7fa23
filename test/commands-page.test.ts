import { expect, test } from 'vitest';
import { COMMAND_GROUPS } from '../src/commands/index.ts';
import { usageLines } from '../src/shell/usage.ts';

const INTRODUCTION = `# Commands

This page is made from the commands' declarations, as \`help\` is; \`npm test -- --update\` rewrites it. Numbers are
hexadecimal unless a command says otherwise. A command may be shortened to a unique prefix.
`;

const entry = (command) =>
  `### ${command.name}\n\n${command.summary.replace(/^[a-z]/, (first) => first.toUpperCase())}.\n\n` +
  `\`\`\`text\n${usageLines(command).join('\n')}\n\`\`\`\n`;

test('docs/commands.md is what the declarations say', async () => {
  const sections = COMMAND_GROUPS.flatMap(({ title, commands }) => [
    `## ${title}\n`,
    ...commands.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map(entry),
  ]);
  await expect([INTRODUCTION, ...sections].join('\n')).toMatchFileSnapshot('../docs/commands.md');
});

test('no two commands have one name', () => {
  const names = COMMAND_GROUPS.flatMap(({ commands }) => commands.map(({ name }) => name));
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
