// The type of a group of options comes from the group's table (src/board/options/option.ts), which is internal.
// For the published types, this rewrites what tsc declared for a table as the plain interface that it stands for.

const TABLE = /(?:^\/\*\*.*\*\/\n)?^declare const OPTIONS: \{\n((?: .*\n)*)\};\n/m;
const GROUP_TYPE = /^export type (\w+) = OptionValues<typeof OPTIONS>;$/m;
const INLINE_IMPORT = /import\("([^"]+)"\)\.(\w+)/g;
const MEMBER = /^( +)(\w+): Option<(.*)>;$/gm;

export function spellOutOptions(declarations) {
  const table = TABLE.exec(declarations)?.[1];
  if (table === undefined || !GROUP_TYPE.test(declarations)) return declarations;
  const imports = [...table.matchAll(INLINE_IMPORT)].map(
    ([, from, name]) => `import type { ${name} } from '${from}';\n`,
  );
  const members = table
    .replace(INLINE_IMPORT, '$2')
    // Before TypeScript 5.7 it takes no argument.
    .replaceAll('Uint8Array<ArrayBufferLike>', 'Uint8Array')
    .replace(MEMBER, '$1readonly $2?: $3 | undefined;');
  const asInterface = (_line, name) => `export interface ${name} {\n${members}}`;
  return imports.join('') + declarations.replace(TABLE, '').replace(GROUP_TYPE, asInterface);
}
