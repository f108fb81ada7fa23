import { expect } from 'vitest';
import { startBoard } from '../../support/board.ts';
import { scratchFolder, shBytes, testWith } from '../../support/tools.ts';

const test = testWith('sfdisk', 'mke2fs');

/** mmc 0 is blank, and mmc 1 has an extlinux.conf. */
function boardWithCards() {
  const card = shBytes(
    scratchFolder(),
    `mkdir -p root/extlinux; printf 'label only\\n kernel /Image\\n' >root/extlinux/extlinux.conf
    truncate -s 2M card; echo 2048 | sfdisk -q card; mke2fs -q -t ext2 -E offset=1048576 -d root card 1M >&2; cat card`,
  );
  return startBoard({ mmc: [Buffer.alloc(0x100000), card] });
}

const probedIn = (list) => list.match(/(?<=\[ \+ \].* )\S+$/gm) ?? [];

test('list shows the disks and then the network, and marks those that were probed', async () => {
  const board = await boardWithCards();
  expect(await board.output('bootdev list')).toBe(`Seq  Probed  Status  Uclass    Name
---  ------  ------  --------  ------------------
  0   [   ]      OK  mmc       mmc0.bootdev
  1   [   ]      OK  mmc       mmc1.bootdev
  2   [   ]      OK  ethernet  eth@10002000.bootdev
---  ------  ------  --------  ------------------
(3 bootdevs)
`);
  expect(probedIn(await board.output('bootdev select 1; bootdev list'))).toEqual(['mmc1.bootdev']);
  expect(probedIn(await board.output('bootdev list -p'))).toHaveLength(3);
});

for (const label of ['1', 'mmc1', 'mmc1.bootdev']) {
  test(`select ${label} picks the second card, and info counts what a scan finds on it`, async () => {
    const board = await boardWithCards();
    expect(await board.run(`bootdev select ${label}; bootflow scan; bootdev info`)).toEqual({
      status: 0,
      output: 'Name:      mmc1.bootdev\nSequence:  1\nStatus:    Probed\nUclass:    mmc\nBootflows: 1 (1 valid)\n',
    });
  });
}

test('a scan looks only at the selected bootdev, until none is selected', async () => {
  const board = await boardWithCards();
  expect(await board.output('bootdev select mmc0; bootflow scan; bootflow list')).toContain('(0 bootflows, 0 valid)');
  expect(await board.output('bootdev select; bootflow scan; bootflow list')).toContain('(1 bootflow, 1 valid)');
  expect(await board.run('bootdev info')).toEqual({ status: 1, output: "Please use 'bootdev select' first\n" });
});

test('select fails for what is not there', async () => {
  const board = await boardWithCards();
  for (const [label, output] of [
    ['9', "Cannot find '9' (err=-19)\n"],
    ['mmc7', "Cannot find bootdev 'mmc7' (err=-2)\n"],
    ['nosuch', "Cannot find bootdev 'nosuch' (err=-96)\n"],
  ]) {
    expect(await board.run(`bootdev select ${label}`)).toEqual({ status: 1, output });
  }
});

test('hunt names each kind once', async () => {
  const board = await boardWithCards();
  expect(await board.output('bootdev hunt')).toBe('Hunting with: mmc\nHunting with: ethernet\n');
  expect(await board.run('bootdev hunt mmc')).toEqual({ status: 0, output: 'Hunting with: mmc\n' });
});
