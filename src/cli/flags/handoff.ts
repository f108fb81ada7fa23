import { writeFileSync } from 'node:fs';
import { checkReplaceable, replaceFile } from '../../../state/replace-file.ts';
import { valueFlag } from '../../board/options/flag.ts';
import { HandedOff } from '../../boot/handoff/handoff.ts';
import { tell } from '../exit.ts';
import { defineFlags } from '../flag-group.ts';

export const handoffFlags = defineFlags({
  title: 'Handoff',
  flags: {
    handoff: valueFlag('Write what the kernel would get to this file, as JSON'),
    'handoff-fdt': valueFlag('Write the devicetree that the kernel would get to this file'),
  },
  attach({ handoff: jsonPath, 'handoff-fdt': treePath }, { port }) {
    const unwritten = new Set([jsonPath, treePath].filter((path) => path !== undefined));
    for (const path of unwritten) checkReplaceable(path);
    let reason = 'no kernel was started';
    const write = (path: string | undefined, data: string | Uint8Array | undefined): void => {
      if (path === undefined || data === undefined) return;
      unwritten.delete(path);
      replaceFile(path, (descriptor) => writeFileSync(descriptor, data));
    };
    return {
      ended(ending) {
        if (!(ending instanceof HandedOff)) return;
        reason = 'the kernel got no devicetree';
        write(jsonPath, `${JSON.stringify(ending.handoff, undefined, 2)}\n`);
        write(treePath, ending.tree);
      },
      close() {
        if (unwritten.size === 0) return;
        port.flush();
        tell(`${[...unwritten].join(' and ')} not written: ${reason}`);
      },
    };
  },
});
