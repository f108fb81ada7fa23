import { BoardError } from '../../../lib/errors.ts';
import { defineFlags, repeatedFlag } from '../flag-group.ts';

export const bootFlags = defineFlags({
  title: 'Booting',
  flags: { stub: repeatedFlag('name[=status]: add a vendor command that only prints its arguments') },
  options: ({ stub }) => ({ stubs: stub && Object.fromEntries(stub.map(parseStub)) }),
});

function parseStub(text: string): [name: string, status: number] {
  const [, name, status = '0'] = /^([^=]+)(?:=(\d+))?$/.exec(text) ?? [];
  if (name === undefined) throw new BoardError(`--stub takes name or name=status, not '${text}'`);
  return [name, Number(status)];
}
