// Each folder of test/stored holds what one format version wrote. Its files never change.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from './support/command.ts';
import { scratchFolder } from './support/tools.ts';

const STORED = `${ROOT}test/stored`;
const FLAGS = '-q --spi_sf 0:0:M25P16:spi.bin --nand K9F5608:nand.bin -m ram.bin -s state.dtb -r -w'.split(' ');

/** What each holds, as commands show it. */
const CONTENTS = {
  'printenv colour': 'colour=blue',
  'sspi 0:0 16 05': 'FF04',
  'md.l 1000 1': '00c0ffee',
  'rtc read 40 2': 'ca fe',
  'eeprom read 2000 0 4; md.l 2000 1': '00c0ffee',
  'tpm2 autostart; tpm2 clear TPM2_RH_LOCKOUT': 'Error: 2466',
  'crosec vbnvcontext': 'vbnv_block: 7010',
  'crosec read rw 3000 4; md.l 3000 1': '00c0ffee',
  'nand read 4000 0 200; md.l 4000 1': '00c0ffee',
  'nand bad': '0x00004000',
  'env select NVRAM; env load; printenv colour': 'NVRAM... OK\ncolour=blue',
};

test.each(readdirSync(STORED))('what version %s stored opens whole, also once it is written back', (version) => {
  const folder = scratchFolder();
  for (const name of readdirSync(`${STORED}/${version}`)) {
    writeFileSync(`${folder}/${name.replace(/\.gz$/, '')}`, gunzipSync(readFileSync(`${STORED}/${version}/${name}`)));
  }
  const script = Object.keys(CONTENTS).join('; echo ====; ');
  for (const turn of ['as stored', 'written back']) {
    const { stdout, stderr } = sandbox(folder, [...FLAGS, '-c', script]);
    expect(stdout.split('====\n'), `${turn} ${stderr}`).toEqual(
      Object.values(CONTENTS).map((text) => expect.stringContaining(text)),
    );
  }
});

test('the version that is written now has its folder', () => {
  const folder = scratchFolder();
  const script = 'load hostfs - 1000 state.dtb; fdt addr 1000; fdt get value v / sandboard,state-version; echo $v';
  sandbox(folder, ['-q', '-s', 'state.dtb', '-w', '-c', 'true']);
  expect(readdirSync(STORED)).toContain(
    String(Number(sandbox(folder, ['-q', '-c', script]).stdout.trim().split('\n').at(-1))),
  );
});
