import { expect, test } from 'vitest';
import { SPI_FLASH } from '../../../drivers/spi-nor/flash.ts';
import { startBoard } from '../../support/board.ts';

const bus = (label, extra = '') => `${label}: ${label} { compatible = "sandbox,spi"; ${extra}
  #address-cells = <1>; #size-cells = <0>; flash@0 { compatible = "m25p16", "jedec,spi-nor"; reg = <0>; }; };`;
const boardWith = (nodes) => startBoard({ tree: Buffer.from(`/dts-v1/; / { ${nodes} };`) });
const numbers = ({ firmware }) => firmware.devices.list(SPI_FLASH).map(({ parent }) => [parent.name, parent.seq]);

test('aliases fix numbers, and the other devices follow the highest', async () => {
  const board = await boardWith(`aliases { spi3 = &b; }; ${bus('a')} ${bus('b')}`);
  expect(numbers(board)).toEqual([
    ['a', 4],
    ['b', 3],
  ]);
});

test('unknown and disabled nodes are left alone, and a simple bus is looked into', async () => {
  const board = await boardWith(`${bus('off', 'status = "disabled";')}
    vendor { compatible = "acme,soc"; ${bus('hidden')} }; soc { compatible = "simple-bus"; ${bus('on')} };`);
  expect(numbers(board)).toEqual([['on', 0]]);
});

test('a device probes on first use, which a fork remembers and a power cycle forgets', async () => {
  const board = await startBoard({ board: 'test' });
  const probed = ({ firmware }) => firmware.devices.list(SPI_FLASH)[1].probed;
  expect(probed(board)).toBe(false);
  await board.run('sf probe 0:1');
  const twin = board.fork();
  expect(await board.output('dm tree')).toMatch(/\[ \+ \] +jedec_spi_nor .*flash@1/);
  await board.powerCycle();
  expect([probed(board), probed(twin)]).toEqual([false, true]);
});

test('RAM and the load addresses follow /memory', async () => {
  const board = await boardWith(
    '#address-cells = <2>; #size-cells = <2>; memory@80000000 { reg = <0 0x80000000 2 0>; };',
  );
  expect(board.banner).toContain('DRAM:  8 GiB');
  expect(await board.output('mw.b 27fffffff 5a; md.b 27fffffff 1')).toMatch(/^27fffffff: 5a /);
  expect(await board.run('md 0 1')).toEqual({ status: 1, output: expect.stringContaining('outside RAM') });
  expect(board.firmware.env.getHex('loadaddr')).toBeGreaterThanOrEqual(0x80000000);
});
