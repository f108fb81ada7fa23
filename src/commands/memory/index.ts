import type { CommandGroup } from '../../shell/command.ts';
import { base } from './access.ts';
import { cmp, cp } from './compare.ts';
import { lzmadec, unlz4, unzip, zip } from './compress.ts';
import { crc32, hash, md5sum } from './digest.ts';
import { md, mm, mw, nm } from './display.ts';
import { mtest, random } from './patterns.ts';
import { ms } from './search.ts';

export const memoryCommands: CommandGroup = {
  title: 'Memory',
  commands: [base, cmp, cp, crc32, hash, lzmadec, md, md5sum, mm, ms, mtest, mw, nm, random, unlz4, unzip, zip],
};
