import { expect, test } from 'vitest';
import { NETWORK, unplugged } from '../../../../drivers/eth/link.ts';
import { startBoard } from '../../../support/board.ts';
import { addressedBoard, intercept } from '../../net/peer.ts';

const tftpRoot = { in: Buffer.from('first'), out: Buffer.from('second') };
const values = ({ firmware }, names) => names.split(' ').map((name) => firmware.env.get(name));
const tree = (nodes) => Buffer.from(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; ${nodes} };`);

test.each(['dhcp', 'bootp'])('%s sets the variables and loads the boot file', async (command) => {
  const board = await startBoard({ tftpRoot, dhcp: { bootfile: 'in', hostname: 'dut', rootpath: '/nfs' } });
  const output = await board.output(command);
  expect(output).toMatch(/^BOOTP broadcast 1\n/);
  expect(output.includes('DHCP client bound to address 10.0.2.15 (')).toBe(command === 'dhcp');
  expect(values(board, 'ipaddr netmask gatewayip serverip dnsip hostname rootpath bootfile filesize fileaddr')).toEqual(
    '10.0.2.15 255.255.255.0 10.0.2.2 10.0.2.2 10.0.2.2 dut /nfs in 5 1000000'.split(' '),
  );
  await board.run(`${command} 2000 out`);
  expect(values(board, 'bootfile filesize fileaddr')).toEqual(['out', '6', '2000']);
});

test('autoload=no gets only the lease', async () => {
  const board = await startBoard({ tftpRoot, dhcp: { bootfile: 'in' } });
  expect(await board.run('setenv autoload no; dhcp')).toEqual({
    status: 0,
    output: 'BOOTP broadcast 1\nDHCP client bound to address 10.0.2.15 (0 ms)\n',
  });
  expect(values(board, 'bootfile filesize')).toEqual(['in', undefined]);
});

test('when the autoload fails the lease is used, but shows only after a later success', async () => {
  const board = await startBoard({ tftpRoot });
  const { status, output } = await board.run('dhcp');
  expect([status, output]).toEqual([1, expect.stringContaining("no boot file name; using '0A00020F.img'")]);
  expect(values(board, 'ipaddr')).toEqual([undefined]);
  expect((await board.run('tftpboot in')).status).toBe(0);
  expect(values(board, 'ipaddr')).toEqual(['10.0.2.15']);
});

test('a failed dhcp forgets the static address until it is set again', async () => {
  const board = await addressedBoard();
  board.firmware.outside.set(NETWORK, unplugged);
  expect(await board.output('dhcp')).toMatch(/BOOTP broadcast 7\n\nRetry time exceeded; starting again\n$/);
  expect(await board.output('setenv bootpretryperiod 2000; bootp')).toMatch(/broadcast 4\n\nRetry time/);
  expect(await board.output('tftpboot in')).toBe("*** ERROR: `ipaddr' not set\n");
  expect(await board.output('setenv ipaddr $ipaddr; tftpboot in')).toMatch(/ARP Retry count exceeded/);
});

test.each([
  ['tftpboot', 'in', '1000000'],
  ['tftpboot 2000', 'in', '2000'],
  ['tftpboot ./out', './out', '1000000'],
  ['tftpboot 2000; tftp', 'in', '1000000'],
  ['tftpboot 0x3000 1.2.3.4:out', 'out', '3000'],
])('%s loads %s to %s', async (script, file, address) => {
  const board = await addressedBoard({ tftpRoot });
  expect(await board.output(`setenv bootfile in; ${script}`)).toContain(
    `Filename '${file}'.\nLoad address: 0x${address}\n`,
  );
  expect(board.firmware.env.loadAddress).toBe(Number.parseInt(address, 16));
  expect(values(board, 'serverip bootfile')).toEqual(['10.0.2.2', 'in']);
});

test('a server on another subnet is reached through the gateway', async () => {
  const board = await addressedBoard({ tftpRoot });
  await board.run('setenv netmask 255.255.255.0');
  expect(await board.output('tftpboot 0 8.0.0.1:in')).toContain('## Warning: gatewayip needed but not set\n');
  const viaNobody = await board.output('setenv gatewayip 10.0.2.9; tftpboot 0 8.0.0.1:in');
  expect(viaNobody).toMatch(/; sending through gateway 10.0.2.9\n.*ARP Retry count exceeded/s);
  expect((await board.run('setenv gatewayip 10.0.2.2; tftpboot 0 8.0.0.1:in')).status).toBe(0);
});

test.each([
  ['ping 10.0.2.2', 0, 'Using eth@10002000 device\nhost 10.0.2.2 is alive\n'],
  [
    'ping 10.0.2.9',
    1,
    'Using eth@10002000 device\n\nARP Retry count exceeded; starting again\nping failed; host 10.0.2.9 is not alive\n',
  ],
  ['setenv ipaddr; ping 1.2.3.4', 1, "*** ERROR: `ipaddr' not set\nping failed; host 1.2.3.4 is not alive\n"],
  ['setenv serverip; tftpboot in', 1, "*** ERROR: `serverip' not set\n"],
  ['dns a', 1, '*** ERROR: DNS server address not given\ndns lookup of a failed, check setup\n'],
  ['setenv dnsip 10.0.2.2; dns a.example v; printenv v', 0, '10.0.2.2\nv=10.0.2.2\n'],
  ['setenv dnsip 10.0.2.2; dns a.invalid v', 0, 'DNS: host not found\n'],
  [`dns ${'x'.repeat(255)}`, 1, 'dns error: hostname too long\n'],
  ['sntp', 1, 'ntpserverip not set\n'],
  ['sntp x', 1, 'Bad NTP server IP address\n'],
  ['setenv ntpserverip 10.0.2.2; sntp', 0, 'Date: 2026-01-01 Time:  0:00:00\n'],
  ['tftpput fffffff 2 a', 1, expect.stringContaining('is outside RAM')],
  ['tftpput zz 2 a', 1, expect.stringMatching(/^Invalid address\/size\ntftpput - /)],
  ['ping 1.2.3.400', 1, expect.stringMatching(/^ping - /)],
])('%s', async (script, status, output) => {
  expect(await (await addressedBoard()).run(script)).toEqual({ status, output });
});

test('sntp sets the clock, with an offset', async () => {
  const board = await addressedBoard();
  expect(await board.output('setenv timeoffset -3600; sntp 10.0.2.2; date')).toMatch(
    /^Date: 2025-12-31 Time: 23:00:00\nDate: 2025-12-31 \(Wednesday\) +Time: 23:00:00\n$/,
  );
});

test('dns and sntp ask once', async () => {
  const board = await addressedBoard();
  intercept(board, (frame) => (frame.readUInt16BE(12) === 0x806 ? [frame] : []));
  expect(await board.output('setenv dnsip 10.0.2.2; dns a; sntp 10.0.2.2')).toBe(
    'Timeout\ndns lookup of a failed, check setup\nTimeout\nSNTP failed: host 10.0.2.2 not responding\n',
  );
});

const TWO = tree(`one { compatible = "sandbox,eth"; };
  two { compatible = "sandbox,eth"; local-mac-address = [02 00 00 00 00 09]; };`);

test('ethact, ethprime and ethaddr choose the device and its address', async () => {
  const board = await addressedBoard({ tree: TWO });
  expect(await board.output('net list')).toBe('eth0 : one 02:00:11:22:33:44 active\neth1 : two 02:00:00:00:00:09 \n');
  expect(await board.output('setenv ethprime eth1; ping 1.1.1.1')).toContain('Using two device');
  expect(values(board, 'ethact eth1addr')).toEqual(['two', '02:00:00:00:00:09']);
  const receivers = new Set();
  intercept(board, (frame) => receivers.add(frame.toString('hex', 0, 6)) && [frame]);
  expect(await board.output('setenv ethaddr 02:aa:00:00:00:01; setenv ethact one; ping 1.1.1.1')).toContain(
    'Using one',
  );
  expect([...receivers]).toEqual(['02aa00000001']);
});

test('a retry moves to the next device, unless ethrotate is no', async () => {
  const board = await addressedBoard({ tree: TWO });
  const used = async (script) => (await board.output(`${script}; ping 10.0.2.9`)).match(/(?<=Using )\w+/g);
  expect(await used('setenv netretry 2')).toEqual(['one', 'two', 'one']);
  expect(await used('setenv ethrotate no')).toEqual(['one', 'one', 'one']);
});

test('a group address is refused', async () => {
  const board = await addressedBoard();
  expect(await board.run('setenv ethaddr 01:00:00:00:00:01; dhcp')).toEqual({
    status: 1,
    output: '\nError: eth@10002000 No valid MAC address found.\n',
  });
});

test('the address comes from an NVMEM cell', async () => {
  const board = await startBoard({
    tree: tree(`spi { compatible = "sandbox,spi"; #address-cells = <1>; #size-cells = <0>;
      flash@0 { compatible = "st,M25P16", "jedec,spi-nor"; reg = <0>;
        partitions { compatible = "fixed-partitions"; #address-cells = <1>; #size-cells = <1>;
          env@0 { compatible = "u-boot,env"; reg = <0 0x10000>; mac: ethaddr { #nvmem-cell-cells = <1>; }; }; }; }; };
      one { compatible = "sandbox,eth"; };
      two { compatible = "sandbox,eth"; nvmem-cells = <&mac 1>; nvmem-cell-names = "mac-address"; };`),
  });
  await board.run('setenv ethaddr 02:00:00:00:00:ff; saveenv');
  await board.powerCycle();
  expect(await board.output('net list')).toContain('eth1 : two 02:00:00:00:01:00 \n');
});

test("a real board's controller is no device here, until a TFTP root replaces it", async () => {
  const real = tree(`aliases { ethernet0 = &fec; };
    fec: fec { compatible = "fsl,imx6q-fec"; local-mac-address = [02 00 00 00 00 07]; };`);
  const bare = await startBoard({ tree: real });
  expect(await bare.run('net list; dhcp')).toEqual({ status: 1, output: 'No ethernet found.\n' });
  const board = await startBoard({ tree: real, tftpRoot });
  expect((await board.run('dhcp in')).status).toBe(0);
  expect(values(board, 'ethaddr')).toEqual(['02:00:00:00:00:07']);
});
