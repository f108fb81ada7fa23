import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';
import { sandbox } from '../../support/command.ts';
import { scratchFolder } from '../../support/tools.ts';

const ACTIVE_LOW = Buffer.from(`/dts-v1/; / {
  #address-cells = <1>; #size-cells = <1>; memory { reg = <0 0x1000000>; };
  bank: gpio { compatible = "sandbox,gpio"; #gpio-cells = <2>; gpio-bank-name = "p"; ngpios = <4>; };
  other: soc-gpio { compatible = "vendor,gpio"; #gpio-cells = <2>; };
  keys { compatible = "gpio-keys"; reset { gpios = <&bank 2 1>; }; far { gpios = <&other 0 0>; }; };
  leds {
    compatible = "gpio-leds";
    power { gpios = <&bank 0 1>; default-state = "on"; };
    far { gpios = <&other 1 0>; default-state = "on"; };
  };
};`);

test('an input follows what drives it, and an output is stronger', async () => {
  const board = await createBoard();
  const pin = board.gpio('a7');
  pin.drive(1);
  expect((await board.run('gpio input a7')).status).toBe(1);
  await board.run('gpio clear a7');
  expect([pin.value, pin.direction]).toEqual([0, 'output']);
  await board.powerCycle();
  expect([pin.value, pin.direction]).toEqual([1, 'input']);
  pin.drive(undefined);
  expect(pin.value).toBe(0);
  expect(() => pin.drive(2)).toThrow('a GPIO line is 0 or 1, not 2');
  expect(() => board.gpio('a20')).toThrow("no GPIO line or button called 'a20'");
});

test('an active-low button rests high, and its label presses it', async () => {
  const board = await createBoard({ tree: ACTIVE_LOW });
  expect([board.gpio('p2').value, (await board.run('button reset')).output]).toEqual([1, 'off\n']);
  board.gpio('reset').drive(1);
  expect([board.gpio('p2').value, (await board.run('button reset')).output]).toEqual([0, 'on\n']);
  expect([board.gpio('power').value, board.gpio('p0').value]).toEqual([1, 0]);
  expect((await board.run('led far')).output).toBe("LED 'far' not found (err=-2)\n");
});

test('a fork has its own pins', async () => {
  const board = await createBoard();
  await board.run('led status on');
  const twin = await board.fork();
  twin.gpio('recovery').drive(1);
  expect((await twin.run('led status; led status off; button recovery')).output).toBe("LED 'status': on\non\n");
  expect((await board.run('led status; button recovery')).output).toBe("LED 'status': on\noff\n");
});

test('a button that is held at power-on runs its command', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'env'), 'button_cmd_0_name=recovery\nbutton_cmd_0=echo rescue\n');
  const start = (...flags) => sandbox(folder, ['-q', '--default-env', 'env', '-c', 'true', ...flags]);
  expect(start().stdout).toBe('');
  expect(start('--gpio', 'a3=1').stdout).toBe("BTN 'recovery'> echo rescue\nrescue\n");
  expect(start('--gpio', 'a3')).toMatchObject({ status: 2, stderr: expect.stringContaining("a3=1, not 'a3'") });
  expect(start('--gpio', 'z1=1')).toMatchObject({ status: 2, stderr: expect.stringContaining("called 'z1'") });
});
