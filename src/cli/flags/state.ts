import { existsSync, rmSync, unlinkSync } from 'node:fs';
import { readState, writeState } from '../../../drivers/model/saved-state.ts';
import { readRamFile, writeRamFile } from '../../../drivers/ram-file.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import { checkReplaceable } from '../../../state/replace-file.ts';
import { StateFile } from '../../../state/state-file.ts';
import type { EarlierStage } from '../../board/life-cycle.ts';
import { switchFlag, valueFlag } from '../../board/options/flag.ts';
import { defineFlags } from '../flag-group.ts';
import type { HostPort } from '../host-port.ts';

export const stateFlags = defineFlags({
  title: 'State',
  flags: {
    state: valueFlag('The state file, for what devices remember: CMOS, wear, a flash without a file', 's'),
    read: switchFlag('Read the state file at the start', 'r'),
    write: switchFlag('Write the state file at the end', 'w'),
    ignore_missing: switchFlag('With -r, ignore a missing state file or node', 'n'),
  },
  attach({ state: path, read, write, ignore_missing: ignoreMissing }, { board }) {
    if (!read && !write) return {};
    if (path === undefined) throw new BoardError(`${read ? '-r' : '-w'} needs a state file: add -s FILE`);
    const file = new StateFile(path);
    if (read && !file.exists && !ignoreMissing) {
      throw new BoardError(`the state file ${path} is missing or empty; -n starts without it`, 'ENOENT');
    }
    if (read) readState(board.firmware.devices, file, { ignoreMissing });
    if (!write || board.firmware.storage.snapshot) return {};
    checkReplaceable(path);
    return { close: () => writeState(board.firmware.devices, file) };
  },
});

export const memoryFlags = defineFlags({
  title: 'State',
  flags: {
    memory: valueFlag('Read RAM from this file, if it exists, and write it there at the end', 'm'),
    rm_memory: switchFlag('Remove the memory file once it is read, and do not write it'),
    jump: valueFlag('Say that an earlier stage chain-loaded the board from this file, and remove it', 'j'),
  },
  attach({ memory: path, rm_memory: remove, jump }, { board, port }) {
    const { ram, storage } = board.firmware;
    if (remove && path === undefined) throw new BoardError('--rm_memory needs a memory file: add -m FILE');
    if (path !== undefined && existsSync(path)) readRamFile(ram, path);
    if (storage.snapshot) return {};
    const earlierStage = jump === undefined ? undefined : chainLoader(jump, port);
    if (path === undefined) return { earlierStage };
    if (remove) {
      onHost(`cannot remove ${path}`, () => rmSync(path, { force: true }));
      return { earlierStage };
    }
    checkReplaceable(path);
    return { earlierStage, close: () => writeRamFile(board.firmware.ram, path) };
  },
});

/** The stage that `-j` stands for. Its file is used up, so it runs only at the first start. */
function chainLoader(file: string, port: HostPort): EarlierStage {
  onHost(`cannot remove ${file}`, () => unlinkSync(file));
  let first = true;
  return () => {
    if (first) port.write(`Chain-loaded from ${file}\n`);
    first = false;
  };
}
