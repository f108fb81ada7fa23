// Disks, flash and the files that keep state.
import { writeFileSync } from 'node:fs';
import { readState, writeState } from '../../drivers/model/saved-state.ts';
import { decodeVariableFile, encodeVariableFile } from '../../src/efi/variables/file-format.ts';
import { ubiCrc } from '../../src/storage/ubi/format.ts';
import { StateFile } from '../../state/state-file.ts';
import { startBoard } from '../support/board.ts';
import { AT, boardWith, filesIn, inRam, onDisk, putCrc, runAll } from './target.ts';

const TREE = `mkdir -p tree/dir/sub; echo small >tree/file; head -c 9000 /dev/zero | tr '\\0' a >'tree/dir/A long name.txt'
  (cd tree/dir; touch $(seq -f 'entry-with-a-long-name-%.0f' 50))`;
const READS = [
  `load mmc 0:0 ${AT} '/dir/A long name.txt'`,
  'ls mmc 0:0; ls mmc 0:0 /dir; cat mmc 0:0 /link; size mmc 0:0 /file',
];
const WRITES =
  'save mmc 0:0 0 /dir/new 3000; save mmc 0:0 0 /file 10 2; mkdir mmc 0:0 /dir/d; mv mmc 0:0 /dir/sub /; rm mmc 0:0 /file';

export const STORAGE_TARGETS = {
  environment: {
    tools: 'mkenvimage',
    make: `printf 'a=1\\n.flags=a:dr,b.*:so\\n.callbacks=a:baudrate\\nb=x\\nstdout=serial\\npram=64\\n' | mkenvimage -r -s 0x2000 -o env -`,
    samples: (folder) => filesIn(folder, 'env'),
    reseal: (bytes) => putCrc(bytes, 0, 5, 0x2000),
    run: async (image) =>
      runAll(
        await boardWith({ spiFlash: [{ chip: 'M25P16', image }] }),
        'printenv a',
        `env flags; sf probe; sf read ${AT} 0 2000; env import -c ${AT} 2000; env import -d -t ${AT}; saveenv`,
      ),
  },
  'partition tables': {
    tools: 'sgdisk sfdisk',
    make: `truncate -s 200K gpt dos; sgdisk -a 1 -n 1:40:+20 -c 1:boot -t 1:ef00 -n 2:0:+20 -c 2:root gpt
      printf '8,8,c,*\\n20,200,5\\n30,10\\n50,10\\n' | sfdisk -q dos`,
    samples: (folder) => filesIn(folder, 'gpt', 'dos'),
    reseal(bytes) {
      putCrc(bytes, 0x258, 0x400, 0x4400);
      putCrc(bytes, 0x210, 0x200, 0x25c);
    },
    run: onDisk(
      'part start mmc 0 1 start',
      `part list mmc 0; ls mmc 0#root; read mmc 0:5 ${AT} 0 1; gpt read mmc 0; gpt verify mmc 0; mbr verify mmc 0 'size=4K,id=c'`,
      'bootflow scan; gpt repair mmc 0; gpt swap mmc 0 boot root; gpt transpose mmc 0 1 2',
    ),
  },
  FAT: {
    tools: 'mkfs.vfat mcopy',
    make: `${TREE}; mkfs.vfat -C fat12 128; mkfs.vfat -F 16 -s 1 -C fat16 2200; mkfs.vfat -F 32 -s 1 -C fat32 256
      for image in fat12 fat16; do mcopy -s -i $image tree/* ::; done`,
    async samples(folder) {
      // mtools takes so small a FAT32 for something else.
      const board = await boardWith({ mmc: [`${folder}/fat32`] });
      await board.run(
        `mkdir mmc 0:0 /dir; mkdir mmc 0:0 /dir/sub; save mmc 0:0 0 '/dir/A long name.txt' 2000; save mmc 0:0 0 /file 5`,
      );
      return filesIn(folder, 'fat12', 'fat16', 'fat32');
    },
    run: onDisk(...READS, WRITES, 'fatinfo mmc 0:0'),
  },
  ext4: {
    tools: 'mke2fs e2fsck',
    make: `${TREE}; ln -s dir/../file tree/link
      make() { mke2fs -q -b 1024 -N 96 -d tree "\${@:2}" $1 300K; e2fsck -fyD $1 || true; }
      make plain -t ext2; make extents -t ext4 -O ^metadata_csum,^has_journal,inline_data; make summed -t ext4 -O ^has_journal`,
    samples: (folder) => filesIn(folder, 'plain', 'extents', 'summed'),
    run: onDisk(...READS, WRITES, 'ln mmc 0:0 /dir /other'),
  },
  SquashFS: {
    tools: 'mksquashfs',
    make: `${TREE}; ln -s file tree/link; mksquashfs tree packed -b 4096; mksquashfs tree plain -b 4096 -noI -noD -noF`,
    samples: (folder) => filesIn(folder, 'packed', 'plain'),
    run: onDisk(...READS),
  },
  UBI: {
    tools: 'ubinize',
    make: `echo data >file; printf '[a]\\nmode=ubi\\nvol_id=0\\nvol_name=a\\nvol_type=static\\nimage=file\\n[b]\\nmode=ubi\\nvol_id=1\\nvol_name=b\\nimage=file\\nvol_flags=autoresize\\n' >ini
      ubinize -o ubi -m 1 -p 4KiB ini`,
    samples: (folder) => filesIn(folder, 'ubi'),
    reseal(bytes) {
      const seal = (start, size) =>
        start + size <= bytes.length &&
        bytes.writeUInt32BE(ubiCrc(bytes.subarray(start, start + size - 4)), start + size - 4);
      for (let block = 0; block < bytes.length; block += 4096) for (const header of [0, 64]) seal(block + header, 64);
      for (const table of [128, 4096 + 128]) for (const record of [0, 1, 2]) seal(table + 172 * record, 172);
    },
    async run(image) {
      const defaultEnv = Buffer.from('mtdids=nor0=spi0.0\nmtdparts=spi0.0:64k(ubi)\n');
      const board = await boardWith({ defaultEnv, spiFlash: [{ chip: 'W25Q16', image }] });
      return runAll(
        board,
        `sf probe; ubi part ubi && ubi read ${AT} a`,
        `ubi info; ubi info l; ubi read ${AT} b; ubi write 0 a 10; ubi remove b; ubi create c`,
      );
    },
  },
  'state file': {
    async samples(folder) {
      const board = await startBoard({ nand: [{ chip: 'K9F5608' }] });
      await board.run(
        'sf probe; sf erase 0 10000; sf protect lock 1f0000 10000; rtc write 20 01; date 01010101; crosec vbnvcontext 01',
      );
      writeState(board.firmware.devices, new StateFile(`${folder}/state`));
      return filesIn(folder, 'state');
    },
    async run(input, folder) {
      writeFileSync(`${folder}/tried`, input);
      const board = await startBoard({ nand: [{ chip: 'K9F5608' }] });
      readState(board.firmware.devices, new StateFile(`${folder}/tried`));
      return runAll(board, 'date; sf probe; sf erase 0 10000; tpm2 autostart; crosec vbnvcontext; nand read 0 0 200');
    },
  },
  'ubootefi.var': {
    samples: () => [
      encodeVariableFile(
        ['A', 'Longer'].map((name) => ({
          name,
          guid: '8be4df61-93ca-11d2-aa0d-00e098032b8c',
          attributes: 7,
          time: 1,
          data: Buffer.from(name),
        })),
      ),
    ],
    reseal: (bytes) => putCrc(bytes, 20, 24, bytes.length),
    run: (input) => encodeVariableFile(decodeVariableFile(input)),
  },
  'signed UEFI variable': {
    tools: 'openssl sign-efi-sig-list',
    make: `openssl req -x509 -newkey rsa:2048 -subj /CN=PK/ -keyout key -out crt -nodes; cert-to-efi-sig-list crt esl
      sign-efi-sig-list -a -c crt -k key PK esl auth`,
    samples: (folder) => filesIn(folder, 'auth'),
    run: inRam(`for turn in 1 2; do setenv -e -nv -bs -rt -at -a -i ${AT}:$size PK; done`, 'printenv -e'),
  },
};
