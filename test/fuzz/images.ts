// What a boot loads into RAM.
import { decompress, detectCompression } from '../../lib/compression/index.ts';
import { fitSource, linuxImage, makeFit } from '../src/boot/images.ts';
import { AT, filesIn, inRam, putCrc } from './target.ts';

const PARTS = `seq 20 >kernel; seq 5 >initrd; gzip -nk kernel
  echo '/dts-v1/; /memreserve/ 0x1000 0x100; / { #address-cells = <1>; #size-cells = <1>; aliases { ethernet0 = &uart; };
    reserved-memory { ranges; a { reg = <0 0 1>; }; }; uart: serial { status = "disabled"; }; };' | dtc -q -@ -o linux.dtb
  echo '/dts-v1/; /plugin/; &uart { status = "okay"; a: a { b = <&a &uart>; }; };' | dtc -q -@ -o extra.dtbo`;

function bitmap(bits, compression, data) {
  const file = Buffer.concat([Buffer.alloc(54), Buffer.from('00000000ff00ff00', 'hex'), Buffer.from(data)]);
  file.write('BM');
  for (const [at, value] of Object.entries({ 10: 62, 14: 40, 18: 4, 22: 2, 28: bits, 30: compression }))
    file.writeUInt16LE(value, Number(at));
  return file;
}

export const IMAGE_TARGETS = {
  'devicetree blob': {
    tools: 'dtc',
    make: `${PARTS}; cat linux.dtb >both; truncate -s 1K both; cat extra.dtbo >>both`,
    samples: (folder) => filesIn(folder, 'both'),
    run: inRam(
      `fdt addr ${AT} && fdt print`,
      `fdt move ${AT} 200000 2000; fdt apply 100400; fdt chosen; fdt memory 0 1; fdt rsvmem print`,
      'fdt mknode / n; fdt set /n a <1>; fdt get value v ethernet0 status; fdt rm /serial; fdt resize; fdt print',
    ),
  },
  uImage: {
    tools: 'mkimage dtc',
    make: `${PARTS}; image='mkimage -A arm -a 400000 -e 400000'
      $image -T kernel -C gzip -d kernel.gz packed; $image -T multi -C none -d kernel:initrd:linux.dtb multi; echo true >text; $image -T script -d text script`,
    samples: (folder) => filesIn(folder, 'packed', 'multi', 'script'),
    reseal(bytes) {
      putCrc(bytes, 24, 64, bytes.length, 'writeUInt32BE');
      putCrc(bytes, 4, 0, 64, 'writeUInt32BE');
    },
    run: inRam(`iminfo ${AT}`, `imxtract ${AT} 1 200000; source ${AT}; setenv verify n; bootm ${AT}`),
  },
  FIT: {
    tools: 'mkimage dtc',
    make: `${PARTS}\n${makeFit(fitSource({ compression: 'gzip', kernel: 'kernel.gz' }).replaceAll('0x800000', '0x500000').replaceAll('0x700000', '0x620000'))}; mkimage -E -f image.its external`,
    samples: (folder) => filesIn(folder, 'image.fit', 'external'),
    run: inRam(
      `iminfo ${AT}`,
      `imxtract ${AT} kernel 200000; source ${AT}:blob; setenv verify n; bootm ${AT}#main#extra`,
    ),
  },
  'Linux Image': {
    samples: () => [
      linuxImage({ textOffset: 0x80000, flags: 2 }).subarray(0, 64),
      linuxImage({ magic: 'RSC\x05' }).subarray(0, 64),
    ],
    run: inRam(`bootz ${AT}; booti ${AT} - $fdtcontroladdr`),
  },
  compression: {
    tools: 'bzip2 xz lzop lz4 zstd',
    make: `seq 700 >data; gzip -c data >gzip; bzip2 -c data >bzip2; xz -0 -F lzma -c data >lzma; lzop -F -c data >lzop
      lz4 --no-frame-crc -c data >lz4; zstd --no-check -c data >zstd`,
    samples: (folder) => filesIn(folder, 'gzip', 'bzip2', 'lzma', 'lzop', 'lz4', 'zstd'),
    run: (input) => decompress(detectCompression(input) ?? 'lzma', input, 1 << 20),
  },
  BMP: {
    samples: () => [
      bitmap(8, 1, [4, 1, 0, 0, 0, 2, 1, 0, 0, 3, 1, 0, 1, 0, 0, 1]),
      ...[1, 8, 16, 24, 32].map((bits) => bitmap(bits, 0, [...Array(32).keys()])),
    ],
    run: inRam(`bmp info ${AT} && bmp display ${AT} m -1`),
  },
};
