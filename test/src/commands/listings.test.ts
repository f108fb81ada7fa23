// The commands that only say what the board has.
import { expect, test } from 'vitest';
import { startBoard } from '../../support/board.ts';

test("version repeats the banner's first line", async () => {
  const board = await startBoard();
  const { status, output } = await board.run('version');
  expect([status, output]).toEqual([0, expect.stringMatching(/^U-Boot 20\d\d\.\d\d.*\n$/)]);
  expect(board.banner).toContain(output);
});

test('history lists the lines that were typed, and not those of scripts', async () => {
  const board = await startBoard();
  await board.run('echo scripted');
  board.port.input.push('echo one\rnosuch two; echo three\r');
  await board.firmware.shell.interact();
  expect(await board.run('history')).toEqual({ status: 0, output: 'echo one\nnosuch two; echo three\n' });
});

test('dm uclass picks classes by their names, and marks a device once it is probed', async () => {
  const board = await startBoard();
  const classes = async (args) => (await board.output(`dm uclass ${args}`)).match(/(?<=^uclass \d+: ).*/gm);
  expect(await classes('')).toEqual(expect.arrayContaining(['i2c', 'rtc', 'spi']));
  expect(await classes('i2c')).toEqual(['i2c']);
  expect(await classes('-e i2c_emul')).toEqual(['i2c_emul_parent', 'i2c_emul']);
  expect(await classes('nosuch')).toBeNull();
  expect(await board.output('dm uclass rtc')).toContain('\n0     rtc@43 @ /i2c@0/rtc@43, seq 0\n');
  expect(await board.output('date; dm uclass rtc')).toContain('\n0   * rtc@43 @ /i2c@0/rtc@43, seq 0\n');
  expect(await board.run('dm uclass -x')).toEqual({ status: 1, output: expect.stringContaining('Usage:') });
});

test('env callbacks shows a binding as active once its variable exists', async () => {
  const board = await startBoard();
  const sections = async () => (await board.output('env callbacks')).split('\n\n');
  await board.run('setenv .callbacks mine:loadaddr');
  const [available, builtIn, active] = await sections();
  expect(available).toMatch(/^Available callbacks:.*\tloadaddr\n/s);
  expect(builtIn).toMatch(/^Static callback bindings:.*\tstdin +console/s);
  expect(active).toMatch(/^Active callback bindings:.*\tbaudrate +baudrate/s);
  expect(active).not.toContain('mine');
  await board.run('setenv mine 1000');
  expect((await sections())[2]).toMatch(/\tmine +loadaddr/);
});

test("eeprom list names the tree's EEPROMs", async () => {
  const board = await startBoard();
  expect(await board.run('eeprom list')).toEqual({
    status: 0,
    output: 'eeprom@2c (i2c_eeprom)\neeprom@50 (i2c_eeprom)\n',
  });
  const bare = await startBoard({ tree: Buffer.from('/dts-v1/; / { };') });
  expect(await bare.output('eeprom list')).toBe('');
});

test('part types and fstypes name what can be read', async () => {
  const board = await startBoard();
  expect(await board.run('part types && fstypes')).toEqual({
    status: 0,
    output: 'Supported partition tables: EFI, DOS\nSupported filesystems: fat, ext4, squashfs, sandbox\n',
  });
});

test('crosec features and crosec test ask the EC, and fail without one', async () => {
  const boardWith = (nodes) => startBoard({ tree: Buffer.from(`/dts-v1/; / { ${nodes} };`) });
  const withKeyboard = await startBoard();
  const withoutKeyboard = await boardWith('ec { compatible = "google,cros-ec-sandbox"; };');
  const withoutEc = await boardWith('');
  expect(await withKeyboard.output('crosec features')).toBe('flash\nkeyb\n');
  expect(await withoutKeyboard.output('crosec features')).toBe('flash\n');
  expect(await withKeyboard.run('crosec test')).toEqual({ status: 0, output: 'Test passed\n' });
  expect(await withoutEc.run('crosec test')).toEqual({ status: 1, output: 'Cannot get cros-ec device (err=-19)\n' });
});
