// What people write: scripts, trees, layouts and configuration files.
import { readdirSync, readFileSync } from 'node:fs';
import { writeBlob } from '../../dts/blob.ts';
import { loadTree } from '../../dts/load.ts';
import { COMMAND_GROUPS } from '../../src/commands/index.ts';
import { usageLines } from '../../src/shell/usage.ts';
import { lintFile, startBoard } from '../../src/tools/lint/index.ts';
import { ROOT } from '../support/command.ts';
import { AT, boardWith, filesIn, runAll } from './target.ts';

const compile = (source) => writeBlob(loadTree(source, { file: 'tried.dts', read: () => undefined }));

const EVERY_DEVICE = `dm tree; sf probe; saveenv; mtd list; i2c dev 0; i2c probe; date; eeprom read 0 0 4; mmc list; net list; nand info; flinfo
  gpio status -a; led status on; button recovery; tpm2 autostart; crosec flashinfo; crosec info; lcdputs a; sound play 1; cedit write_env; bootflow scan`;

/** The default board, with the kinds of node that it lacks. */
function fullTree() {
  const common = readFileSync(`${ROOT}dts/boards/common.dtsi`, 'latin1').replace('0 0x10000000', '0 0x4800000');
  return Buffer.from(
    `/dts-v1/;\n#define SIZE (1 << 16)\n${common}
    &spi0 { flash@0 { partitions { compatible = "fixed-partitions"; #address-cells = <1>; #size-cells = <1>;
      env@0 { compatible = "u-boot,env"; reg = <0 SIZE>; env-size = /bits/ 32 <0x2000>; }; }; }; };
    / { nand { compatible = "sandbox,nand"; chip { compatible = "K9F5608"; nand-ecc-strength = <2>; }; };
      flash@20000000 { compatible = "cfi-flash"; reg = <0x20000000 SIZE>; bytes = [00 01]; };
      mmc0 { compatible = "sandbox,mmc"; }; /delete-node/ nvram; };`,
    'latin1',
  );
}

/** Each run of up to six typed lines in the recorded cases. */
function typedLines() {
  const folder = `${ROOT}test/conformance`;
  const cases = readdirSync(folder)
    .filter((name) => name.endsWith('.t'))
    .flatMap((name) => readFileSync(`${folder}/${name}`, 'latin1').split(/^=== /m));
  return cases.flatMap((text) => {
    const lines = text.match(/(?<=^=?> ).*/gm) ?? [];
    return lines.map((_, last) =>
      Buffer.from(
        [...lines.slice(0, Math.min(2, last)), ...lines.slice(Math.max(2, last - 3), last), lines[last]].join('\n'),
        'latin1',
      ),
    );
  });
}

/** Each form of each command, with plausible words for the arguments that its usage names. */
function everyCommand() {
  const words = {
    interface: 'mmc',
    'dev[:part]': '0:0',
    file: 'hello.txt',
    path: 'hello.txt',
    address: '1000',
    size: '200',
  };
  const forms = COMMAND_GROUPS.flatMap(({ commands }) => commands.flatMap((command) => usageLines(command))).filter(
    (line) => /^\S/.test(line),
  );
  const fill = (form) => form.replace(/<(.*?)>/g, (_, name) => words[name] ?? '1').replace(/\|\S+|\[|]|\.\.\./g, '');
  return forms.map((form) => Buffer.from(fill(form)));
}

async function runCommands(input, folder) {
  const board = await boardWith({ tree: fullTree(), mmc: filesIn(folder, 'card') });
  await board.run('sf probe; i2c dev 0; tpm2 autostart; fdt addr $fdtcontroladdr; mw.l 1000 12345678 100');
  return runAll(board, input.toString('latin1'));
}

const FAT_CARD = 'mkfs.vfat -C card 128; echo hello >hello.txt; mcopy -i card hello.txt ::';

export const TEXT_TARGETS = {
  hush: {
    text: true,
    tools: 'mkfs.vfat mcopy',
    make: FAT_CARD,
    samples: typedLines,
    run: runCommands,
  },
  'arguments of commands': {
    text: true,
    tools: 'mkfs.vfat mcopy',
    make: FAT_CARD,
    samples: everyCommand,
    run: runCommands,
  },
  lint: {
    text: true,
    samples: () => [...typedLines(), ...filesIn(`${ROOT}examples`, 'ab-update/default.env', 'power-cut/buggy.env')],
    run: async (bytes) => lintFile(await startBoard({}, '/'), { name: 'tried.env', bytes }).length === 0,
  },
  'devicetree source': {
    text: true,
    samples: () => [fullTree()],
    run: async (tree) => runAll(await boardWith({ tree }), 'true', EVERY_DEVICE),
  },
  "a board's blob": {
    samples: () => [compile(fullTree())],
    run: async (tree) => runAll(await boardWith({ tree }), 'true', EVERY_DEVICE),
  },
  expo: {
    text: true,
    samples: () => filesIn(ROOT, 'dts/boards/setup.dts'),
    async run(input) {
      const board = await boardWith({ tree: fullTree(), mmc: [await cardWith('menu.dts', input)] });
      const { status } = await board.run('cedit load mmc 0:0 menu.dts');
      await board.run('cedit run; cedit write_env -v; cedit read_env; cedit write_cmos -v; cedit read_cmos', {
        input: '\r\x1b[B\r\x1b[C\x1b[B\r\r\x1b[21~',
      });
      return status === 0;
    },
  },
  'extlinux.conf': {
    text: true,
    samples: () => [
      ...filesIn(ROOT, 'examples/distro-sd/extlinux.conf'),
      Buffer.from(
        'timeout 1\nlabel a\n kernel conf\n fdt conf\n fdtoverlays conf\n kaslrseed\n append ${a}\n ipappend 3\nlabel b\n localboot 1\ninclude conf\n',
      ),
    ],
    run: async (input) =>
      runAll(await boardWith({ mmc: [await cardWith('conf', input)] }), `sysboot mmc 0:0 any ${AT} /conf`),
  },
  'fw_env.config': {
    text: true,
    samples: () =>
      ['/dev/mtd0 0x0 0x2000 0x10000 1\n/dev/mtd0 0x10000 0x2000\n', '# a card\n/dev/mmcblk0 -0x2000 8192\n'].map(
        (text) => Buffer.from(text),
      ),
    run: async (envConfig) =>
      runAll(
        await boardWith({ envConfig, spiFlash: [{ chip: 'M25P16' }], mmc: [new Uint8Array(0x10000)] }),
        'saveenv; env load',
      ),
  },
  'default environment': {
    text: true,
    samples: () => [
      ...filesIn(ROOT, 'examples/ab-update/default.env'),
      Buffer.from(
        '=> printenv\nmtdids=nand0=n\nmtdparts=n:1m@0(a)ro,-(b)\nsplashimage=0\npram=4\n\nEnvironment size: 1/2 bytes\n',
      ),
    ],
    run: async (defaultEnv) =>
      runAll(await boardWith({ defaultEnv, nand: [{ chip: 'K9F5608' }] }), 'mtd list; mtdparts; boot; true'),
  },
};

/** A FAT12 of 128 KiB, written by the board itself. */
async function cardWith(name, contents) {
  const image = Buffer.alloc(0x20000);
  image.write('eb3c906d6b66732e66617400020401000200020001f80100', 'hex');
  image.write('FAT12   ', 54);
  image.write('55aaf8ffff', 510, 'hex');
  const board = await boardWith({ mmc: [image] });
  board.ram.write(0, contents.subarray(0, 0x10000));
  await board.run(`save mmc 0:0 0 ${name} ${Math.min(contents.length, 0x10000).toString(16)}`);
  return board.disk('mmc', 0).read(0, image.length);
}
