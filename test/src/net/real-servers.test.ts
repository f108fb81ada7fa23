// Every server here runs in a network namespace of the test's own, and ends with it.
import { spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Random } from '../../../lib/random.ts';
import { SANDBOX, sandbox } from '../../support/command.ts';
import { start } from '../../support/running.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

const UNSHARE = ['--net', '--pid', '--fork', '--kill-child'];
const mayUnshare = spawnSync('unshare', [...UNSHARE, 'true']).status === 0;
const inNamespaceWith = (...tools) => testWith('ip', 'ss', ...tools, ...(mayUnshare ? [] : ['the right to unshare']));

/** Runs `script` beside tftp/file, with `listening PORT` to wait for a server. */
function inNamespace(script) {
  const folder = scratchFolder();
  sh(folder, 'mkdir tftp; chmod -R a+rwx .');
  writeFileSync(`${folder}/tftp/file`, new Random(1).bytes(100_001));
  const prelude = `ip link set lo up
    soon() { for try in $(seq 600); do "$@" && return; sleep 0.05; done; return 1; }
    bound() { [ -n "$(ss -Huan sport = :$1)" ]; }
    listening() { soon bound $1; }
    sandbox() { '${SANDBOX}' -q "$@"; }`;
  writeFileSync(`${folder}/script`, `${prelude}\n${script}`);
  return sh(folder, `unshare ${UNSHARE.join(' ')} bash -e script </dev/null`);
}

const TAP = `socat UDP-DATAGRAM:127.0.0.1:5555,bind=127.0.0.1:5556 TUN:192.168.7.1/24,tun-type=tap,tun-name=tap0,iff-no-pi,iff-up &
  listening 5556; soon ip link set tap0 up 2>/dev/null`;
/** tftpd-hpa does not start on a machine that has only 127.0.0.1. */
const SECOND_ADDRESS = 'ip address add 192.168.7.1/32 dev lo';
const TFTPD = 'in.tftpd --foreground --create --secure --ipv4 tftp --address';

inNamespaceWith('socat', 'dnsmasq')('dnsmasq gives a lease, a file and a name through a TAP device', () => {
  const output = inNamespace(`${TAP}
    dnsmasq --no-daemon --conf-file=/dev/null --leasefile-ro --no-resolv --no-hosts --no-ping --interface=tap0 \\
      --dhcp-range=192.168.7.50,192.168.7.50 --dhcp-vendorclass=set:fw,U-Boot --dhcp-boot=tag:fw,file \\
      --dhcp-option=209,my.cfg --dhcp-option=17,/srv/root --dhcp-option=6,192.168.7.1,192.168.7.9 --enable-tftp --tftp-root=$PWD/tftp \\
      --local=/test/ --host-record=real.test,192.168.7.7 --cname=alias.test,real.test 2>log &
    listening 69; listening 67; listening 53
    sandbox --net frames:5555,5556 -c 'setenv hostname dut; dhcp && save hostfs - $loadaddr copy $filesize &&
      ping $gatewayip && dns alias.test found && dns gone.test && tftpboot missing
      pxe get; echo $ipaddr $serverip $netmask $dnsip2 $rootpath $hostname $bootfile $found'
    cmp copy tftp/file; grep DHCPACK log`);
  expect(output).toContain('DNS: host not found\n');
  expect(output).toMatch(/TFTP error: '.*missing not found.*' \(1\)\nNot retrying/);
  expect(output).toContain('192.168.7.50 192.168.7.1 255.255.255.0 192.168.7.9 /srv/root dut file 192.168.7.7\n');
  expect(output.match(/Retrieving file: .*/g)).toEqual(['Retrieving file: my.cfg']);
  expect(output).toMatch(/DHCPACK.* 02:00:11:22:33:44 dut\n/);
});

inNamespaceWith('socat', 'in.tftpd')("Linux's fragments and errors are understood", () => {
  const output = inNamespace(`${TAP}
    ${TFTPD} 192.168.7.1:69 &
    listening 69
    sandbox --net frames:5555,127.0.0.1:5556 -c 'setenv ipaddr 192.168.7.2; setenv serverip 192.168.7.1
      setenv tftpblocksize 8000; tftpboot file; tftpput $loadaddr $filesize back
      setenv tftpdstp 70; tftpboot file; true'
    soon cmp -s tftp/back tftp/file`);
  expect(output.match(/Bytes transferred = 100001 /g)).toHaveLength(2);
  expect(output).toMatch(/\nTFTP server died; starting again\n$/);
});

inNamespaceWith('in.tftpd')('the relay reaches tftpd-hpa, despite faults, whichever server the board means', () => {
  const output = inNamespace(`${SECOND_ADDRESS}
    ${TFTPD} 127.0.0.1:6969 &
    listening 6969
    sandbox --net udp:6969 --net-faults repeat=0.05 --seed 1 -c 'dhcp file && tftpput $loadaddr $filesize 192.168.7.1:back'
    soon cmp -s tftp/back tftp/file
    head -c 9000 tftp/file >tftp/small
    sandbox --net udp:6969 --net-faults lose=0.1,reorder=0.1 --seed 4 -c 'setenv tftptimeout 1000
      setenv ipaddr 10.0.2.15; tftpboot 10.0.2.2:small && save hostfs - $loadaddr copy $filesize'
    cmp copy tftp/small`);
  expect(output.match(/Bytes transferred = \d+/g).map((line) => line.slice(20))).toEqual(['100001', '100001', '9000']);
});

inNamespaceWith('in.tftpd')('the relay leaves loopback only when it is told to', () => {
  const output = inNamespace(`${SECOND_ADDRESS}
    ${TFTPD} 192.168.7.1:69 &
    listening 69
    script='setenv tftptimeout 1000; setenv tftptimeoutcountmax 0; dhcp 192.168.7.1:file'
    sandbox --net udp -c "$script" || echo refused
    sandbox --net udp:192.168.7.1:69 -c "setenv netretry 5; $script"`);
  expect(output).toMatch(/Retry count exceeded; starting again\nrefused\n.*Bytes transferred = 100001/s);
});

inNamespaceWith()('by default the board opens no socket, and a listener binds loopback', () => {
  const sockets = (flags) =>
    inNamespace(`sandbox ${flags} -c 'setenv ipaddr 10.0.2.15; setenv netretry yes; ping 10.0.2.9' >out &
      soon grep -qs Using out; ss -Htuwan`);
  expect(sockets('--tftp-root tftp')).toBe('');
  expect(sockets('--net frames:5555,5556')).toMatch(/^udp .* 127\.0\.0\.1:5555 .*\n$/);
});

testWith('tcpdump')('tcpdump reads the capture and finds every checksum right', () => {
  const folder = scratchFolder();
  writeFileSync(`${folder}/file`, new Random(1).bytes(2001));
  const script = 'dhcp file && ping $serverip && dns a.example && sntp $serverip';
  expect(sandbox(folder, ['--tftp-root', '.', '--pcap', 'out.pcap', '-c', script]).status).toBe(0);
  const dump = sh(folder, 'tcpdump -nvv -r - <out.pcap');
  const expected = [
    ...['Discover', 'Offer', 'Request', 'ACK'].map((type) => `DHCP-Message (53), length 1: ${type}`),
    'Request who-has 10.0.2.2 tell 10.0.2.15',
    'RRQ "file" octet timeout 5 tsize 0 blksize 1468',
    'ICMP echo reply',
    'a.example. A 10.0.2.2',
    'NTPv4, Server',
  ];
  for (const text of expected) expect(dump).toContain(text);
  expect(dump.match(/udp sum ok/g)).toHaveLength(dump.match(/proto UDP/g).length);
  expect(dump).not.toMatch(/bad|wrong|invalid|\[\|/i);
});

async function loopbackSocket() {
  const socket = createSocket('udp4');
  onTestFinished(() => socket.close());
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return socket;
}

test('Ctrl-C ends a wait for a real server that sends only rubbish', async () => {
  const server = await loopbackSocket();
  const board = start(scratchFolder(), SANDBOX, ['--net', `udp:${server.address().port}`, '-i', '-c', 'true']);
  await board.until('=> ');
  board.child.stdin.write('dhcp file\n');
  const [, { port }] = await once(server, 'message');
  for (const length of [0, 3, 60_000]) server.send(Buffer.alloc(length, 0xff), port, '127.0.0.1');
  board.child.stdin.write('\x03');
  expect(await board.until('=> ')).toMatch(/Loading: \*[\b](T )*\r?\nAbort\r?\n=> $/);
});

test('--net gives a tree without Ethernet a device', () => {
  const folder = scratchFolder();
  writeFileSync(`${folder}/bare.dts`, '/dts-v1/; / { };');
  const { stdout } = sandbox(folder, ['-q', '-d', 'bare.dts', '--net', 'none', '-c', 'net list']);
  expect(stdout).toBe('eth0 : ethernet0 02:00:11:22:33:44 active\n');
});

test('a port in use is named', async () => {
  const { port } = (await loopbackSocket()).address();
  expect(sandbox(scratchFolder(), ['--net', `frames:${port},${port}`, '-c', 'true'])).toMatchObject({
    status: 2,
    stderr: `sandbox: cannot listen on 127.0.0.1:${port}: the port is in use\n`,
  });
});

test.each([
  ['--net tap', "--net cannot be 'tap'"],
  ['--net frames:5555', 'its own port and its peer'],
  ['--net udp:70000', "not '70000'"],
  ['--net udp --tftp-root .', '--tftp-root needs the built-in TFTP server'],
  ['--net none --dhcp bootfile=a', '--dhcp needs the built-in DHCP server'],
  ['--net-faults lose', '--net-faults takes name=value'],
  ['--net-faults lose=much', 'from 0 to 1'],
  ['--pcap gone/a', 'cannot write gone/a'],
])('%s is refused', (flags, message) => {
  const { status, stderr } = sandbox(scratchFolder(), [...flags.split(' '), '-c', 'true']);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
