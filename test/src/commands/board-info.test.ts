import { describe, expect, test } from 'vitest';
import { startBoard } from '../../support/board.ts';

describe('bdinfo', () => {
  const tree = Buffer.from(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>;
    memory { reg = <0x40000000 0x2000000 0x80000000 0x1000000>; }; };`);
  const BANKS = `DRAM bank   = 0x0000000000000000
-> start    = 0x0000000040000000
-> size     = 0x0000000002000000
DRAM bank   = 0x0000000000000001
-> start    = 0x0000000080000000
-> size     = 0x0000000001000000
`;

  test("-m lists the tree's memory banks", async () => {
    expect(await (await startBoard({ tree })).run('bdinfo -m')).toEqual({ status: 0, output: BANKS });
  });

  test('-e follows the environment', async () => {
    const board = await startBoard({ tree, defaultEnv: Buffer.from('bootdelay=0\n') });
    expect(await board.output('bdinfo -e')).toBe(
      'current eth = unknown\nethaddr     = (not set)\nIP addr     = <NULL>\n',
    );
    await board.run('setenv ethact eth0; setenv ethaddr 02:00:00:00:00:07; setenv ipaddr 192.0.2.7');
    expect(await board.output('bdinfo -e')).toBe(
      'current eth = eth0\nethaddr     = 02:00:00:00:00:07\nIP addr     = 192.0.2.7\n',
    );
  });

  test("without a flag it shows all of that, the baud rate, and where the board's tree is", async () => {
    const board = await startBoard({ tree });
    const everything = await board.output('bdinfo');
    expect(everything).toContain(`${BANKS}baudrate    = 115200 bps\n`);
    expect(everything).toContain(await board.output('bdinfo -e'));
    expect(await board.output('bdinfo -a')).toBe(everything);
    const [, address] = /^fdt_blob +=\s0x(\w+)$/m.exec(everything);
    expect(await board.output(`md.b ${address} 4`)).toContain('d0 0d fe ed');
  });

  test.each(['-x', 'banks', '-m -e'])('%s prints the usage', async (args) => {
    const board = await startBoard();
    expect(await board.run(`bdinfo ${args}`)).toEqual({ status: 1, output: expect.stringContaining('Usage:') });
  });
});

describe('coninfo', () => {
  test('lists each device with what it can do, and the streams that use it', async () => {
    const board = await startBoard();
    await board.run('setenv stdin serial,cros-ec-keyb; setenv stdout serial,vidconsole; setenv stderr nulldev');
    expect(await board.run('coninfo')).toEqual({
      status: 0,
      output: `List of available devices
|-- serial (IO)
|   |-- stdin
|   |-- stdout
|-- nulldev (IO)
|   |-- stderr
|-- cros-ec-keyb (I)
|   |-- stdin
|-- vidconsole (O)
|   |-- stdout
`,
    });
  });

  test('a stream stays where it is when it is sent to a device that is not there', async () => {
    const board = await startBoard({ tree: Buffer.from('/dts-v1/; / { };') });
    await board.run('setenv stdout vidconsole');
    expect(await board.output('coninfo')).toBe(
      'List of available devices\n|-- serial (IO)\n|   |-- stdin\n|   |-- stdout\n|   |-- stderr\n|-- nulldev (IO)\n',
    );
  });
});
