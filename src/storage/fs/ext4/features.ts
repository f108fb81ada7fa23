/** The superblock's three words of feature bits. */
export interface FeatureWords {
  readonly featureCompat: number;
  readonly featureIncompat: number;
  readonly featureRoCompat: number;
}

type Support = 'none' | 'read' | 'write';

/** Named as mke2fs names them. Compatible features are safe to ignore, so only those that matter here are listed. */
const FEATURES = {
  has_journal: ['featureCompat', 0x4, 'write'],
  dir_index: ['featureCompat', 0x20, 'write'],
  sparse_super2: ['featureCompat', 0x200, 'write'],

  compression: ['featureIncompat', 0x1, 'none'],
  filetype: ['featureIncompat', 0x2, 'write'],
  needs_recovery: ['featureIncompat', 0x4, 'read'],
  journal_dev: ['featureIncompat', 0x8, 'none'],
  meta_bg: ['featureIncompat', 0x10, 'write'],
  extent: ['featureIncompat', 0x40, 'write'],
  '64bit': ['featureIncompat', 0x80, 'write'],
  mmp: ['featureIncompat', 0x100, 'read'],
  flex_bg: ['featureIncompat', 0x200, 'write'],
  ea_inode: ['featureIncompat', 0x400, 'read'],
  dirdata: ['featureIncompat', 0x1000, 'none'],
  metadata_csum_seed: ['featureIncompat', 0x2000, 'write'],
  large_dir: ['featureIncompat', 0x4000, 'write'],
  inline_data: ['featureIncompat', 0x8000, 'write'],
  // These two and verity are refused inode by inode.
  encrypt: ['featureIncompat', 0x10000, 'write'],
  casefold: ['featureIncompat', 0x20000, 'write'],

  sparse_super: ['featureRoCompat', 0x1, 'write'],
  large_file: ['featureRoCompat', 0x2, 'write'],
  huge_file: ['featureRoCompat', 0x8, 'write'],
  uninit_bg: ['featureRoCompat', 0x10, 'write'],
  dir_nlink: ['featureRoCompat', 0x20, 'write'],
  extra_isize: ['featureRoCompat', 0x40, 'write'],
  quota: ['featureRoCompat', 0x100, 'read'],
  bigalloc: ['featureRoCompat', 0x200, 'read'],
  metadata_csum: ['featureRoCompat', 0x400, 'write'],
  replica: ['featureRoCompat', 0x800, 'read'],
  'read-only': ['featureRoCompat', 0x1000, 'read'],
  project: ['featureRoCompat', 0x2000, 'write'],
  shared_blocks: ['featureRoCompat', 0x4000, 'read'],
  verity: ['featureRoCompat', 0x8000, 'write'],
  orphan_present: ['featureRoCompat', 0x10000, 'read'],
} as const satisfies Record<string, readonly [word: keyof FeatureWords, mask: number, support: Support]>;

/** What a bit that is not listed leaves possible, and how e2fsprogs names it. */
const UNKNOWN_FEATURES = [
  { word: 'featureIncompat', support: 'none', prefix: 'FEATURE_I' },
  { word: 'featureRoCompat', support: 'read', prefix: 'FEATURE_R' },
] as const;

export type Feature = keyof typeof FEATURES;

export function hasFeature(words: FeatureWords, feature: Feature): boolean {
  const [word, mask] = FEATURES[feature];
  return (words[word] & mask) !== 0;
}

/** The names of the features in `words` that go no further than `limit`. */
export function featuresLimitedTo(words: FeatureWords, limit: 'none' | 'read'): string[] {
  const names: string[] = [];
  for (const unknown of UNKNOWN_FEATURES) {
    let unknownBits = words[unknown.word];
    for (const [name, [word, mask, support]] of Object.entries(FEATURES)) {
      if (word !== unknown.word || !(unknownBits & mask)) continue;
      unknownBits &= ~mask;
      if (support === limit) names.push(name);
    }
    if (unknown.support !== limit) continue;
    for (let bit = 0; bit < 32; bit++) {
      if (unknownBits & (1 << bit)) names.push(unknown.prefix + bit);
    }
  }
  return names;
}
