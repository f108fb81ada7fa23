import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from '../../support/command.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

const ENUM =
  'enum {\n  ID_SCENE = EXPOID_BASE_ID, /* first */\n  ID_MENU,\n  ID_A = ID_MENU + 0x10, // a gap\n  ID_B,\n};\n';
const DEFINES = '#define ID_SCENE EXPOID_BASE_ID\n#define ID_MENU 6\n#define ID_A (ID_MENU + 16)\n#define ID_B 23\n';

const LAYOUT = `/dts-v1/;
/ {
  scenes {
    main {
      id = <ID_SCENE>; title = "ID_A is no ID here"; prompt = "P";
      fan {
        type = "menu"; id = <ID_MENU>; title = "Fan";
        item-id = <ID_A ID_B>;
        item-label = "a", "b";
        item-value = <(-1) 1>;
        start-bit = <0x80>; bit-length = <2>;
      };
    };
  };
  strings { };
};
`;

function expo(header, layout, flags = ['-e', 'ids.h', '-l', 'layout.dts', '-o', 'out.dtb']) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'ids.h'), header);
  writeFileSync(join(folder, 'layout.dts'), layout);
  return { folder, ...sandbox(folder, ['expo', ...flags]), written: existsSync(join(folder, 'out.dtb')) };
}

testWith('dtc')('the blob is what dtc makes of the layout, wherever the IDs come from', () => {
  const numbers = { SCENE: 5, MENU: 6, A: 22, B: 23 };
  const numeric = LAYOUT.replace(/(?<!")ID_(\w+)/g, (_, name) => numbers[name]);
  for (const { folder, status, stderr } of [
    expo(ENUM, LAYOUT),
    expo(DEFINES, LAYOUT),
    expo(ENUM, `#include "ids.h"\n${LAYOUT}`, ['-l', 'layout.dts', '-o', 'out.dtb']),
    expo('', `/* IDs\n\n${ENUM.replace('/* first */', '').replace('};', '')}*/\n${LAYOUT}`, [
      '-l',
      'layout.dts',
      '-o',
      'out.dtb',
    ]),
  ]) {
    expect([status, stderr]).toEqual([0, '']);
    expect(sh(folder, 'dtc -q -O dts out.dtb')).toBe(sh(folder, 'dtc -q -O dtb - | dtc -q -I dtb -O dts -', numeric));
  }
});

const SECOND_MENU =
  'm { type = "menu"; id = <40>; title = "M"; item-id = <41>; item-label = "c";\nstart-bit = <0x81>; bit-length = <1>; };';

test.each([
  ['ID_B>', 'ID_C>', 'layout.dts:8:25: unknown ID ID_C'],
  ['ID_B>', 'ID_A>', 'layout.dts:8:9: /scenes/main/fan: ID 22 is repeated'],
  ['title = "Fan"', 'title-id = <99>', 'layout.dts:7:40: /scenes/main/fan: unknown string ID 99'],
  [
    '"a", "b"',
    '"a", "b", "c"',
    'layout.dts:9:9: /scenes/main/fan: lists of unequal length: item-id has 2, item-label has 3',
  ],
  ['(-1) 1', '1', 'layout.dts:10:9: /scenes/main/fan: lists of unequal length: item-id has 2, item-value has 1'],
  ['(-1) 1', '0 4', 'layout.dts:10:9: /scenes/main/fan: value 4 is too wide for a bit-length of 2'],
  ['(-1) 1', '(-1) 3', 'value 3 has the same CMOS bits as an earlier item'],
  ['0x80', '0x7ff', 'layout.dts:11:9: /scenes/main/fan: CMOS bits 0x7ff to 0x800 end past the last one'],
  [
    '<2>;\n      };',
    `<2>; };\n${SECOND_MENU}`,
    'layout.dts:13:1: /scenes/main/m: CMOS bits 0x81 to 0x81 overlap those of /scenes/main/fan',
  ],
])('%j changed to %j is reported, and nothing is written', (old, changed, message) => {
  expect(expo(ENUM, LAYOUT.replace(old, changed))).toMatchObject({
    status: 1,
    written: false,
    stderr: expect.stringContaining(message),
  });
});

test('a name that the header repeats is reported there', () => {
  expect(expo(ENUM.replace('ID_B,', 'ID_MENU,'), LAYOUT)).toMatchObject({
    status: 1,
    stderr: 'ids.h:5:3: ID_MENU is repeated\n',
  });
});

test('every mistake is reported in one run, and advice does not fail it', () => {
  expect(expo(ENUM, LAYOUT.replace('ID_B>', 'ID_A>').replace('(-1) 1', '0 4')).stderr.match(/^layout/gm)).toHaveLength(
    2,
  );
  const advised = expo(ENUM, LAYOUT.replace('0x80', '0x28'));
  expect(advised).toMatchObject({
    status: 0,
    written: true,
    stderr: expect.stringMatching(/^warning: .*time registers/),
  });
});

test('an input is never overwritten', () => {
  const { folder, status } = expo(ENUM, LAYOUT, ['-e', 'ids.h', '-l', 'layout.dts', '-o', './layout.dts']);
  expect([status, readFileSync(join(folder, 'layout.dts'), 'utf8')]).toEqual([2, LAYOUT]);
});

test('the shipped menu is beyond reproach', () => {
  expect(sandbox(ROOT, ['expo', '-l', 'dts/boards/setup.dts'])).toEqual({ status: 0, stdout: '', stderr: '' });
});
