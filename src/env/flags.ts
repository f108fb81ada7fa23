import type { ByteString } from '../../lib/bytes.ts';
import { parseAttributeList } from './attributes.ts';

export type Change = 'create' | 'overwrite' | 'delete';

export interface VariableType {
  readonly letter: string;
  readonly name: string;
  readonly valid: RegExp;
}

export interface Access {
  readonly letter: string;
  readonly name: string;
  readonly forbids: readonly Change[];
  /** It may be overwritten only while it has its default value. */
  readonly onlyFromDefault?: boolean;
}

export interface Flags {
  readonly type: VariableType;
  readonly access: Access;
}

export const TYPES: readonly [VariableType, ...VariableType[]] = [
  { letter: 's', name: 'string', valid: /^/ },
  { letter: 'd', name: 'decimal', valid: /^\d*$/ },
  { letter: 'x', name: 'hexadecimal', valid: /^((0x)?[\da-f]+)?$/i },
  { letter: 'b', name: 'boolean', valid: /^[1yt0nf]$/i },
  { letter: 'i', name: 'IP address', valid: /^\d+(\.\d+){3}$/ },
  { letter: 'm', name: 'MAC address', valid: /^[\da-f]{2}(:[\da-f]{2}){5}$/i },
];

export const ACCESSES: readonly [Access, ...Access[]] = [
  { letter: 'a', name: 'any', forbids: [] },
  { letter: 'r', name: 'read-only', forbids: ['create', 'overwrite', 'delete'] },
  { letter: 'o', name: 'write-once', forbids: ['overwrite', 'delete'] },
  { letter: 'c', name: 'change-default', forbids: ['delete'], onlyFromDefault: true },
];

export const BUILT_IN_FLAGS = parseAttributeList(
  'eth\\d*addr:mo,ipaddr:i,gatewayip:i,netmask:i,serverip:i,nvlan:d,vlan:d,dnsip:i,serial#:so',
);

/** A type letter and an access letter. One that is missing or unknown sets no limit. */
export function parseFlags(attribute: ByteString = ''): Flags {
  return {
    type: TYPES.find(({ letter }) => letter === attribute[0]) ?? TYPES[0],
    access: ACCESSES.find(({ letter }) => letter === attribute[1]) ?? ACCESSES[0],
  };
}
