import { createHash } from 'node:crypto';
import { createBoard } from '../../../src/index.ts';
import { scratchFolder, sh } from '../../support/tools.ts';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

export const BARE_TREE = '/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; memory { reg = <0 0x10000000>; }; };';

/** A folder with `kernel`, `initrd`, `linux.dtb` and `extra.dtbo`, in which `script` has run. */
export function folderWith(script) {
  const folder = scratchFolder();
  sh(
    folder,
    `
    seq 9000 >kernel; seq 300 >initrd
    echo '/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; uart: serial { status = "disabled"; }; };' | dtc -q -@ -o linux.dtb
    echo '/dts-v1/; /plugin/; &uart { status = "okay"; };' | dtc -q -@ -o extra.dtbo
    ${script}`,
  );
  return folder;
}

export const boardIn = (folder, options = {}) => createBoard({ hostfs: folder, ...options });

/** `inImage` and `inConfiguration` go into each image and each configuration. */
export function fitSource({ inImage = '', inConfiguration = '', compression = 'none', kernel = 'kernel' } = {}) {
  const image = (name, file, type, more = 'compression = "none";') =>
    `${name} { data = /incbin/("${file}"); type = "${type}"; arch = "arm"; os = "linux"; ${more}
      hash-1 { algo = "sha256"; }; ${inImage} };`;
  return `/dts-v1/; / { description = "test"; #address-cells = <1>;
    images {
      ${image('kernel', kernel, 'kernel', `compression = "${compression}"; load = <0x400000>; entry = <0x400000>;`)}
      ${image('other', 'initrd', 'kernel', 'compression = "none"; load = <0x400000>; entry = <0x400000>;')}
      ${image('ramdisk', 'initrd', 'ramdisk')}
      ${image('tree', 'linux.dtb', 'flat_dt', 'compression = "none"; load = <0x600000>;')}
      ${image('overlay', 'extra.dtbo', 'flat_dt', 'compression = "none"; load = <0x700000>;')}
      ${image('blob', 'initrd', 'firmware', 'compression = "none"; load = <0x800000>;')}
    };
    configurations {
      default = "main";
      main { kernel = "kernel"; ramdisk = "ramdisk"; fdt = "tree"; loadables = "blob"; ${inConfiguration} };
      extra { fdt = "overlay"; ${inConfiguration} };
    };
  };`;
}

export const makeFit = (source, flags = '') =>
  `cat >image.its <<'ITS'\n${source}\nITS\nmkimage ${flags} -f image.its image.fit`;

/** A Linux Image: its header, and some bytes. */
export function linuxImage({ magic = 'ARMd', textOffset = 0, flags = 0 } = {}) {
  const image = Buffer.alloc(4096, 'kernel').fill(0, 0, 64);
  image.writeUInt32LE(textOffset, 8);
  image.writeUInt32LE(0x100000, 16);
  image.writeUInt32LE(flags, 24);
  image.write(magic, 56, 'latin1');
  return image;
}
