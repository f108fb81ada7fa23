import { BoardError } from '../../../../lib/errors.ts';

export function damaged(what: string): BoardError {
  return new BoardError(`the ext4 filesystem is damaged: ${what}`, 'EUCLEAN');
}

export function noSpace(what: string): BoardError {
  return new BoardError(`no space left on the ext4 filesystem: ${what}`, 'ENOSPC');
}
