import type { Device } from '../../../drivers/model/driver.ts';
import { ALGORITHMS, type Algorithm, HANDLE } from '../../../drivers/tpm/protocol.ts';
import { TPM, type Tpm } from '../../../drivers/tpm/tpm.ts';
import { type ByteString, toBytes, toHex } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { scanNumber } from '../../../lib/parse-number.ts';
import { readRecord, u32be } from '../../../lib/record.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { type Command, defineCommand, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';

const DESCRIPTION = 'Sandbox TPM2.x';
const BYTES_PER_LINE = 16;
const MAX_PROPERTIES = 127;
const CLEARERS = new Map<string, number>([
  ['TPM2_RH_LOCKOUT', HANDLE.LOCKOUT],
  ['TPM2_RH_PLATFORM', HANDLE.PLATFORM],
]);
const HIERARCHIES = new Map([
  ...CLEARERS,
  ['TPM2_RH_OWNER', HANDLE.OWNER],
  ['TPM2_RH_ENDORSEMENT', HANDLE.ENDORSEMENT],
]);

/** The chip's list of properties is a count, and then these: TPML_TAGGED_TPM_PROPERTY. */
const TAGGED_PROPERTY = { property: u32be(0), value: u32be(4) };
const TAGGED_PROPERTY_SIZE = 8;
const COUNT_SIZE = 4;

const CURRENT = defineSlot(() => 0);

/** Unlike most commands, these take decimal unless a number begins with 0x. */
const numberOf = (text = ''): number => Number(scanNumber(text, 0).value);

const currentTpm = ({ devices, slots }: Firmware): Device<Tpm> | undefined => devices.list(TPM)[slots.get(CURRENT)];

interface TpmCommand extends Omit<Command, 'run'> {
  run(firmware: Firmware, tpm: Tpm, args: readonly ByteString[]): Outcome;
}

function onTpm({ run, ...command }: TpmCommand): Command {
  return {
    maxArgs: 0,
    ...command,
    run(firmware, args) {
      const device = currentTpm(firmware);
      if (!device) throw new BoardError("Couldn't set TPM 0 (rc = 1)", 'ENODEV');
      return run(firmware, device.use(), args);
    },
  };
}

function algorithmOf(name: ByteString): Algorithm {
  const found = Object.entries(ALGORITHMS).find(([known]) => known === name.toLowerCase());
  if (!found) throw new BoardError(`tpm2_name_to_algorithm: unsupported algorithm ${name}`);
  return found[1];
}

function printDigest({ console }: Firmware, title: string, digest: Uint8Array): void {
  console.println(title);
  for (let at = 0; at < digest.length; at += BYTES_PER_LINE) {
    console.println(` ${toHex(digest.subarray(at, at + BYTES_PER_LINE), ' ')}`);
  }
}

const device = defineCommand({
  name: 'device',
  summary: 'list the TPMs, or choose one',
  usage: '[<number>]',
  maxArgs: 1,
  run({ devices, console, slots }, [number]) {
    const all = devices.list(TPM);
    if (number === undefined) {
      for (const index of all.keys()) console.println(`device ${index}: ${DESCRIPTION}`);
      return;
    }
    const index = numberOf(number);
    if (!all[index]) throw new BoardError(`Couldn't set TPM ${index} (rc = 1)`, 'ENODEV');
    slots.set(CURRENT, index);
  },
});

const PCR_ARGUMENTS = { usage: '<pcr> <address> [<algorithm>]', minArgs: 2, maxArgs: 3 };

const subcommands = [
  device,
  onTpm({ name: 'info', summary: 'name the chip', run: ({ console }) => console.println(DESCRIPTION) }),
  onTpm({
    name: 'state',
    summary: 'show whether the driver is open',
    run: ({ console }, tpm) => console.println(`init_done=${tpm.link.open ? 1 : 0}`),
  }),
  onTpm({ name: 'init', summary: 'open the driver', run: (_, tpm) => tpm.open() }),
  onTpm({
    name: 'autostart',
    summary: 'do whatever is left of init, startup and self_test',
    run: (_, tpm) => tpm.autostart(),
  }),
  onTpm({
    name: 'startup',
    summary: 'start the chip, or with off shut it down',
    usage: 'TPM2_SU_CLEAR|TPM2_SU_STATE [off]',
    minArgs: 1,
    maxArgs: 2,
    run(_, tpm, [mode = '', off]) {
      const resume = mode.toUpperCase() === 'TPM2_SU_STATE';
      if (!resume && mode.toUpperCase() !== 'TPM2_SU_CLEAR')
        throw new BoardError(`Couldn't recognize mode string: ${mode}`);
      if (off === undefined) tpm.startUp(resume);
      else if (off.toLowerCase() === 'off') tpm.shutDown(resume);
      else return USAGE;
      return 0;
    },
  }),
  onTpm({
    name: 'self_test',
    summary: 'let the chip test itself',
    usage: 'full|continue',
    minArgs: 1,
    maxArgs: 1,
    run(_, tpm, [mode = '']) {
      if (!/^(full|continue)$/i.test(mode)) throw new BoardError(`Couldn't recognize test mode: ${mode}`);
      tpm.selfTest(mode.toLowerCase() === 'full');
    },
  }),
  onTpm({
    name: 'clear',
    summary: "forget the owner's passwords and NV indexes",
    usage: `${[...CLEARERS.keys()].join('|')} [<password>]`,
    minArgs: 1,
    maxArgs: 2,
    run(_, tpm, [name = '', password = '']) {
      const hierarchy = CLEARERS.get(name.toUpperCase());
      if (!hierarchy) return USAGE;
      tpm.clear(hierarchy, toBytes(password));
      return 0;
    },
  }),
  onTpm({
    name: 'change_auth',
    summary: "set a hierarchy's password",
    usage: '<hierarchy> <new> [<old>]',
    details: `<hierarchy> is one of ${[...HIERARCHIES.keys()].join(', ')}`,
    minArgs: 2,
    maxArgs: 3,
    run(_, tpm, [name = '', password = '', old = '']) {
      const hierarchy = HIERARCHIES.get(name.toUpperCase());
      if (!hierarchy) return USAGE;
      tpm.changePassword(hierarchy, toBytes(password), toBytes(old));
      return 0;
    },
  }),
  onTpm({
    name: 'pcr_extend',
    summary: 'extend a PCR with the digest in memory',
    ...PCR_ARGUMENTS,
    run(firmware, tpm, [pcr, address, name = 'sha256']) {
      const algorithm = algorithmOf(name);
      const digest = firmware.ram.read(numberOf(address), algorithm.size);
      tpm.extend(numberOf(pcr), digest, algorithm);
      const title = `PCR #${numberOf(pcr)} extended with ${digest.length} byte ${name.toLowerCase()} digest`;
      printDigest(firmware, title, digest);
    },
  }),
  onTpm({
    name: 'pcr_read',
    summary: 'show a PCR, and copy it to memory',
    ...PCR_ARGUMENTS,
    run(firmware, tpm, [pcr, address, name = 'sha256']) {
      const { digest, updates } = tpm.readPcr(numberOf(pcr), algorithmOf(name));
      firmware.ram.write(numberOf(address), digest);
      const title = `PCR #${numberOf(pcr)} ${name.toLowerCase()} ${digest.length} byte content (${updates} known updates):`;
      printDigest(firmware, title, digest);
    },
  }),
  onTpm({
    name: 'get_capability',
    summary: "copy some of the chip's properties to memory, and show them",
    usage: '<capability> <property> <address> <count>',
    minArgs: 4,
    maxArgs: 4,
    run({ ram, console }, tpm, args) {
      const [capability = 0, first = 0, address = 0, count = 0] = args.map((text) => numberOf(text));
      ram.write(address, tpm.capability(capability, first, count));
      console.println('Capabilities read from TPM:');
      for (let index = 0; index < Math.min(count, MAX_PROPERTIES); index++) {
        const bytes = ram.view(address + COUNT_SIZE + index * TAGGED_PROPERTY_SIZE, TAGGED_PROPERTY_SIZE);
        const { property, value } = readRecord(TAGGED_PROPERTY, bytes);
        console.println(`Property 0x${hex(property, 8)}: 0x${hex(value, 8)}`);
      }
    },
  }),
];

export const tpm2 = defineCommand({
  name: 'tpm2',
  summary: 'talk to a TPM 2.0',
  details: 'Numbers and addresses are decimal, unless they begin with 0x.',
  repeatable: true,
  subcommands,
});
