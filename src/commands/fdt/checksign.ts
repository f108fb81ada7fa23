import { readBlob } from '../../../dts/blob.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { Fit } from '../../boot/fit/fit.ts';
import { checkConfiguration } from '../../boot/fit/verify.ts';
import { checkFdt, readFdt } from '../../boot/working-fdt.ts';
import { onWorkingTree } from './subcommand.ts';

export const checksign = onWorkingTree({
  name: 'checksign',
  stem: 'che',
  summary: 'check the signatures of the default configuration of a FIT, which is the working tree',
  usage: '[<keys>]',
  details: "<keys>  the address of a tree whose /signature has the keys, in place of the board's own",
  run({ ram, console, tree }, address, [keys]) {
    if (keys !== undefined) checkFdt(ram, parseHex(keys));
    const keyTree = keys === undefined ? tree : readBlob(readFdt(ram, parseHex(keys)).bytes).root;
    const fit = Fit.find(ram, address);
    const configuration = fit?.configuration();
    if (!fit || !configuration) {
      throw new BoardError('Could not find configuration node: FDT_ERR_NOTFOUND', 'ENOENT');
    }
    checkConfiguration({ tree: keyTree, console }, fit, configuration);
  },
});
