/** The partition types that have a short name in `gpt write` and `part list`. */
export const PARTITION_TYPES = {
  system: 'c12a7328-f81f-11d2-ba4b-00a0c93ec93b',
  mbr: '024dee41-33e7-11d3-9d69-0008c781f39f',
  msft: 'e3c9e316-0b5c-4db8-817d-f92df00215ae',
  data: 'ebd0a0a2-b9e5-4433-87c0-68b6b72699c7',
  linux: '0fc63daf-8483-4772-8e79-3d69d8477de4',
  raid: 'a19d880f-05fc-4d3b-a006-743f0f84911e',
  swap: '0657fd6d-a4ab-43c4-84e5-0933c84b4f4f',
  lvm: 'e6d6d379-f507-44c2-a23c-238f2a3df928',
  'u-boot-env': '3de21764-95bd-54bd-a5c3-4abe786f38a8',
  xbootldr: 'bc13c2ff-59e6-4262-a352-b275fd6f7172',
  'cros-kern': 'fe3a2a5d-4f32-41a7-b725-accc3285a309',
  'cros-root': '3cb8e202-3b7e-47dd-8a3c-7ff2a13cfcec',
  'cros-fw': 'cab6e88e-abf3-4102-a07a-d4bb9be3c1d3',
  'cros-rsrv': '2e0a753d-9e48-43b0-8337-b15192cb1b5e',
} as const;

/** The GUID for a short name; anything else is left as it is. */
export function typeGuid(text: string): string {
  return Object.entries(PARTITION_TYPES).find(([name]) => name === text)?.[1] ?? text;
}

export function describeType(guid: string): string {
  if (guid === PARTITION_TYPES.system) return 'EFI System Partition';
  return Object.entries(PARTITION_TYPES).find(([, known]) => known === guid)?.[0] ?? guid;
}
