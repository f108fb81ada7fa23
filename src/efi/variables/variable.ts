/** The attribute bits, by the names that `printenv -e` shows, in its order. */
export const ATTRIBUTE = { NV: 1, BS: 2, RT: 4, AT: 0x20, RO: 0x80000000 } as const;
/** Only in a request. */
export const APPEND = 0x40;

export const GLOBAL_GUID = '8be4df61-93ca-11d2-aa0d-00e098032b8c';
export const SECURITY_DATABASE_GUID = 'd719b2cb-3d3a-4596-a3bc-dad00e67656f';

export interface EfiVariable {
  /** Unicode text. */
  readonly name: string;
  /** In lower case. */
  readonly guid: string;
  readonly attributes: number;
  /** Of the last authenticated write, in seconds since 1970. */
  readonly time: number;
  readonly data: Uint8Array;
}

export type VariableId = Pick<EfiVariable, 'name' | 'guid'>;

export const isSameVariable = (a: VariableId, b: VariableId): boolean => a.name === b.name && a.guid === b.guid;

/** The vendor that a name has unless one is given. */
export const defaultGuid = (name: string): string => (/^db[xtr]?$/.test(name) ? SECURITY_DATABASE_GUID : GLOBAL_GUID);

/** The keys of secure boot. */
export function isKeyDatabase({ name, guid }: VariableId): boolean {
  return /^(PK|KEK|db[xtr]?)$/.test(name) && guid === defaultGuid(name);
}
