/** Where the superblock keeps each set of feature bits. */
const COMPATIBLE = 0x5c;
const INCOMPATIBLE = 0x60;
const READ_ONLY_COMPATIBLE = 0x64;

type Support = 'none' | 'read' | 'write';

/** Named as mke2fs names them. Compatible features are safe to ignore, so only those that matter here are listed. */
const FEATURES = {
  has_journal: [COMPATIBLE, 0x4, 'write'],
  dir_index: [COMPATIBLE, 0x20, 'write'],
  sparse_super2: [COMPATIBLE, 0x200, 'write'],

  compression: [INCOMPATIBLE, 0x1, 'none'],
  filetype: [INCOMPATIBLE, 0x2, 'write'],
  needs_recovery: [INCOMPATIBLE, 0x4, 'read'],
  journal_dev: [INCOMPATIBLE, 0x8, 'none'],
  meta_bg: [INCOMPATIBLE, 0x10, 'write'],
  extent: [INCOMPATIBLE, 0x40, 'write'],
  '64bit': [INCOMPATIBLE, 0x80, 'write'],
  mmp: [INCOMPATIBLE, 0x100, 'read'],
  flex_bg: [INCOMPATIBLE, 0x200, 'write'],
  ea_inode: [INCOMPATIBLE, 0x400, 'read'],
  dirdata: [INCOMPATIBLE, 0x1000, 'none'],
  metadata_csum_seed: [INCOMPATIBLE, 0x2000, 'write'],
  large_dir: [INCOMPATIBLE, 0x4000, 'write'],
  inline_data: [INCOMPATIBLE, 0x8000, 'write'],
  // These two and verity are refused inode by inode.
  encrypt: [INCOMPATIBLE, 0x10000, 'write'],
  casefold: [INCOMPATIBLE, 0x20000, 'write'],

  sparse_super: [READ_ONLY_COMPATIBLE, 0x1, 'write'],
  large_file: [READ_ONLY_COMPATIBLE, 0x2, 'write'],
  huge_file: [READ_ONLY_COMPATIBLE, 0x8, 'write'],
  uninit_bg: [READ_ONLY_COMPATIBLE, 0x10, 'write'],
  dir_nlink: [READ_ONLY_COMPATIBLE, 0x20, 'write'],
  extra_isize: [READ_ONLY_COMPATIBLE, 0x40, 'write'],
  quota: [READ_ONLY_COMPATIBLE, 0x100, 'read'],
  bigalloc: [READ_ONLY_COMPATIBLE, 0x200, 'read'],
  metadata_csum: [READ_ONLY_COMPATIBLE, 0x400, 'write'],
  replica: [READ_ONLY_COMPATIBLE, 0x800, 'read'],
  'read-only': [READ_ONLY_COMPATIBLE, 0x1000, 'read'],
  project: [READ_ONLY_COMPATIBLE, 0x2000, 'write'],
  shared_blocks: [READ_ONLY_COMPATIBLE, 0x4000, 'read'],
  verity: [READ_ONLY_COMPATIBLE, 0x8000, 'write'],
  orphan_present: [READ_ONLY_COMPATIBLE, 0x10000, 'read'],
} as const satisfies Record<string, readonly [field: number, mask: number, support: Support]>;

export type Feature = keyof typeof FEATURES;

export function hasFeature(superblock: Buffer, feature: Feature): boolean {
  const [field, mask] = FEATURES[feature];
  return (superblock.readUInt32LE(field) & mask) !== 0;
}

/** The names of the features that go no further than `support`. An unknown one is named as e2fsprogs names it. */
export function featuresLimitedTo(superblock: Buffer, support: 'none' | 'read'): string[] {
  const names: string[] = [];
  for (const [field, prefix, otherwise] of [
    [INCOMPATIBLE, 'FEATURE_I', 'none'],
    [READ_ONLY_COMPATIBLE, 'FEATURE_R', 'read'],
  ] as const) {
    let unknown = superblock.readUInt32LE(field);
    for (const [name, [itsField, mask, itsSupport]] of Object.entries(FEATURES)) {
      if (itsField !== field || !(unknown & mask)) continue;
      unknown &= ~mask;
      if (itsSupport === support) names.push(name);
    }
    for (let bit = 0; bit < 32; bit++) {
      if (otherwise === support && unknown & (1 << bit)) names.push(prefix + bit);
    }
  }
  return names;
}
