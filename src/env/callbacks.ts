import type { ByteString } from '../../lib/bytes.ts';
import { attempt, BoardError, SilentFailure } from '../../lib/errors.ts';
import { parseDecimal, parseHex } from '../../lib/parse-number.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Stream } from '../console/console.ts';
import type { Machine } from '../console/machine.ts';
import { type AttributeRule, parseAttributeList } from './attributes.ts';

const BAUD_RATES = [4800, 9600, 19200, 38400, 57600, 115200];
const STREAMS: readonly Stream[] = ['stdin', 'stdout', 'stderr'];
const NO_RULES: readonly AttributeRule[] = Object.freeze([]);

/** What the firmware derives from variables when they change. */
export const SETTINGS = defineSlot(() => ({
  flagRules: NO_RULES,
  /** U-Boot gives the variables that exist when `.flags` changes only the rules that spell their names. */
  olderThanFlags: new Set<ByteString>(),
  callbackRules: NO_RULES,
  baudRate: 115200,
  /** After a change of speed the board waits for Enter, at the new speed. */
  awaitsEnter: false,
  loadAddress: undefined as number | undefined,
  /** Network settings that DHCP changed without touching their variables. Setting a variable ends that. */
  leased: new Map<ByteString, ByteString>(),
}));

export interface Update {
  readonly name: ByteString;
  /** Undefined for a deletion. */
  readonly value: ByteString | undefined;
  readonly force: boolean;
  /** Whether `setenv` made it, rather than an import or another command. */
  readonly typed: boolean;
}

/** Runs before a variable changes, and refuses the change by failing. */
type Callback = (machine: Machine, update: Update) => void;

const baudrate: Callback = ({ console, slots }, { value, force, typed }) => {
  if (value === undefined) {
    if (!force) throw new BoardError('## Baudrate may not be deleted');
    return;
  }
  const settings = slots.get(SETTINGS);
  const rate = parseDecimal(value);
  if (!BAUD_RATES.includes(rate)) {
    const message = `## Baudrate ${rate} bps not supported`;
    throw force ? new SilentFailure(message) : new BoardError(message);
  }
  if (typed && rate !== settings.baudRate) {
    console.println(`## Switch baudrate to ${rate} bps and press ENTER ...`);
    settings.awaitsEnter = true;
  }
  settings.baudRate = rate;
};

const consoleDevices: Callback = ({ console }, { name, value, force, typed }) => {
  const stream = STREAMS.find((stream) => stream === name);
  if (!stream) return;
  if (value === undefined) {
    if (!force) throw new BoardError(`Can't delete "${name}"`);
    return;
  }
  const failure = attempt(() => console.route(stream, value.split(',')));
  // A saved environment may name devices that only the real board has, so only a typed value is refused.
  if (failure && typed) throw failure;
};

const NET_SETTINGS = ['dnsip', 'gatewayip', 'ipaddr', 'netmask', 'serverip'];

const netSetting: Callback = ({ slots }, { name }) => {
  slots.get(SETTINGS).leased.delete(name);
};

const callbackRules: Callback = ({ slots }, { value }) => {
  slots.get(SETTINGS).callbackRules = parseAttributeList(value ?? '');
};

const flagRules: Callback = ({ slots }, { value }) => {
  slots.get(SETTINGS).flagRules = parseAttributeList(value ?? '');
};

const loadAddress: Callback = ({ slots }, { value }) => {
  if (value !== undefined) slots.get(SETTINGS).loadAddress = parseHex(value);
};

const silent: Callback = ({ console }, { value }) => {
  console.silent = value !== undefined;
};

export const CALLBACKS: ReadonlyMap<ByteString, Callback> = new Map([
  ['baudrate', baudrate],
  ['callbacks', callbackRules],
  ['console', consoleDevices],
  ...NET_SETTINGS.map((name) => [name, netSetting] as const),
  ['flags', flagRules],
  ['loadaddr', loadAddress],
  ['silent', silent],
]);

export const BUILT_IN_CALLBACKS = parseAttributeList(
  '\\.callbacks:callbacks,\\.flags:flags,baudrate:baudrate,loadaddr:loadaddr,silent:silent,' +
    `stdin:console,stdout:console,stderr:console,${NET_SETTINGS.map((name) => `${name}:${name}`).join()}`,
);
