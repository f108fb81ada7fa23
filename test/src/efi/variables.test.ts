import { expect, test } from 'vitest';
import { decodeVariableFile, encodeVariableFile } from '../../../src/efi/variables/file-format.ts';
import { createBoard } from '../../../src/index.ts';
import { scratchFolder, sh, shBytes, testWith } from '../../support/tools.ts';

const MAKE_CARD = 'truncate -s 4M card; echo "2048,,ef" | sfdisk -q card; mkfs.vfat --offset 2048 card 3072';

test('the file is laid out as the one that U-Boot wrote for the same variable', () => {
  const entry =
    '06000000070000000000000000000000 61dfe48bca93d211aa0d00e098032b8c 50006c006100740066006f0072006d004c0061006e0067000000 656e2d555300';
  const variable = {
    name: 'PlatformLang',
    guid: '8be4df61-93ca-11d2-aa0d-00e098032b8c',
    attributes: 7,
    time: 0,
    data: Buffer.from('en-US\0'),
  };
  const file = encodeVariableFile([variable]);
  expect(file.subarray(24).toString('hex')).toBe(entry.replaceAll(' ', ''));
  expect(file.toString('latin1', 8, 17)).toBe('UbEfiVa\x01\x58');
  expect(decodeVariableFile(file)).toEqual([variable]);
  expect(() => decodeVariableFile(file.fill(1, 40, 41))).toThrow('Invalid EFI variables file');
});

testWith(
  'sfdisk',
  'mkfs.vfat',
  'mtype',
)('only non-volatile variables reach the card, and a failed write changes none', async () => {
  const folder = scratchFolder();
  sh(folder, MAKE_CARD);
  const board = await createBoard({ mmc: [`${folder}/card`] });
  await board.run('setenv -e -nv -bs Größe 1; setenv -e -bs Brief 2');
  const stored = decodeVariableFile(shBytes(folder, 'mtype -i card@@1M ::ubootefi.var'));
  expect(stored.map(({ name }) => name)).toEqual(['PlatformLang', 'Größe']);
  board.disk('mmc', 0).failWrites();
  expect((await board.run('setenv -e Größe')).output).toBe('## Failed to set EFI variable (device error)\n');
  expect((await board.run('printenv -e Größe && printenv -e Brief')).status).toBe(0);
  await board.powerCycle();
  expect((await board.run('printenv -e -n Größe Brief')).output).toMatch(/^Größe:\n.*\n {4}NV\|BS, DataSize = 0x1\n$/);
});

testWith('sign-efi-sig-list', 'openssl')(
  "efitools' signed updates are taken only from the right key, and only once",
  async () => {
    const folder = scratchFolder();
    sh(
      folder,
      `
    for key in PK KEK db; do
      openssl req -x509 -newkey rsa:2048 -subj /CN=$key/ -keyout $key.key -out $key.crt -nodes
      cert-to-efi-sig-list $key.crt $key.esl
    done
    sign() { sign-efi-sig-list -t 2026-01-0$1 -c $2.crt -k $2.key $6 $3 $4 $5; }
    sign 1 PK PK PK.esl PK.auth; sign 2 PK KEK KEK.esl KEK.auth; sign 3 KEK db db.esl db.auth
    sign 4 db db db.esl self.auth; sign 1 KEK db PK.esl more.auth -a; sign 5 PK PK /dev/null none.auth
    cp db.auth altered.auth; echo >>altered.auth`,
    );
    const board = await createBoard({ hostfs: folder });
    const enrol = async (name, file = name, flag = '') =>
      (await board.run(`load hostfs - 1000 ${file}.auth; setenv -e -nv -bs -rt -at ${flag} -i 1000:$filesize ${name}`))
        .status;
    const secureBoot = async () => /00000000: (..)/.exec((await board.run('printenv -e SecureBoot')).output)[1];
    expect([await secureBoot(), await enrol('PK'), await secureBoot()]).toEqual(['00', 0, '01']);
    expect([await enrol('db'), await enrol('KEK'), await enrol('db', 'altered'), await enrol('dbx', 'db')]).toEqual([
      1, 0, 1, 1,
    ]);
    expect([await enrol('db'), await enrol('db'), await enrol('db', 'self'), await enrol('db', 'more', '-a')]).toEqual([
      0, 1, 1, 0,
    ]);
    const size = shBytes(folder, 'cat db.esl PK.esl').length.toString(16);
    expect((await board.run('printenv -e -n db')).output).toContain(
      `2026-01-03 00:00:00\n    NV|BS|RT|AT, DataSize = 0x${size}\n`,
    );
    expect([await enrol('PK', 'none'), await secureBoot()]).toEqual([0, '00']);
  },
);
