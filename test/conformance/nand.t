=== a board without NAND
=> nand info || echo failed
=> nand device || echo failed

no devices available
=> nand bad || echo failed

no devices available
failed
=> nand read 1000 0 10 || echo failed

no devices available
failed
=> mtdparts || echo failed
failed
=> mtdparts || echo failed
mtdparts variable not set, see 'help mtdparts'
failed

=== nand describes, reads and writes
$ dtc -q -O dts board.dtb > nand.dts
$ echo '/ { nand-controller { compatible = "sandbox,nand"; #address-cells = <1>; #size-cells = <0>;' >> nand.dts
$ echo 'nand@0 { reg = <0>; nand-ecc-mode = "soft"; sandbox,id = [00 e3]; sandbox,erasesize = <8192>; sandbox,oobsize = <16>; sandbox,pagesize = <512>; sandbox,pages = <0x2000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; };' >> nand.dts
$ echo 'nand@1 { reg = <1>; nand-ecc-mode = "soft_bch"; nand-ecc-strength = <4>; nand-ecc-step-size = <512>; sandbox,id = [98 f2 00 15]; sandbox,erasesize = <0x20000>; sandbox,oobsize = <64>; sandbox,pagesize = <2048>; sandbox,pages = <0x8000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; }; }; };' >> nand.dts
$ dtc -q -o board.dtb nand.dts
=> nand info || echo failed

Device 0: nand0, sector size 8 KiB
  Page size          512 b
  OOB size            16 b
  Erase size        8192 b
  ecc strength         1 bits
  ecc step size      256 b
  subpagesize        256 b
  options       0x00000100
  bbt options   0x00000000
Device 1: nand1, sector size 128 KiB
  Page size         2048 b
  OOB size            64 b
  Erase size      131072 b
  ecc strength         4 bits
  ecc step size      512 b
  subpagesize        512 b
  options       0x00001000
  bbt options   0x00008000
=> printenv nand_erasesize nand_writesize nand_oobsize
nand_erasesize=20000
nand_writesize=800
nand_oobsize=40
=> nand device 1 || echo failed
Device 1: nand1... is now current device
=> nand device 1 || echo failed
=> nand device 5 || echo failed
=> nand device 0 || echo failed
Device 0: nand0... is now current device
=> nand device || echo failed

Device 0: nand0, sector size 8 KiB
  Page size          512 b
  OOB size            16 b
  Erase size        8192 b
  ecc strength         1 bits
  ecc step size      256 b
  subpagesize        256 b
  options       0x00000100
  bbt options   0x00000000
=> mw.l 1000 12345678 4000; mw.b 1005 7; mw.b 1147 1; mw.b 1333 c4
=> nand write 1000 0 400 || echo failed

NAND write: device 0 offset 0x0, size 0x400
 1024 bytes written: OK
=> nand dump.oob 0 || echo failed

Page at offset 00000000 dump:

OOB:
00000000: aa 99 9b 9a ff ff 95 67  .......g
00000008: ff ff ff ff ff ff ff ff  ........
failed
=> nand dump.oob 200 || echo failed

Page at offset 00000200 dump:

OOB:
00000000: ff ff ff a5 ff ff a5 5b  .......[
00000008: ff ff ff ff ff ff ff ff  ........
failed
=> nand write 1000 201 200 || echo failed

NAND write: device 0 offset 0x201, size 0x200
Attempt to write non page-aligned data
 0 bytes written: ERROR
failed
=> nand write 1000 400 100 || echo failed

NAND write: device 0 offset 0x400, size 0x100
 256 bytes written: OK
=> nand read 20000 1 10 || echo failed

NAND read: device 0 offset 0x1, size 0x10
Attempt to read non page-aligned data
 0 bytes read: ERROR
failed
=> nand read 20000 0 10 || echo failed

NAND read: device 0 offset 0x0, size 0x10
 16 bytes read: OK
=> nand read 20000 0 0 || echo failed

NAND read: failed
=> nand read 20000 400000 10 || echo failed

NAND read: Offset exceeds device limit
failed
=> nand read 20000 3ffe00 400 || echo failed

NAND read: Size exceeds partition or device limit
failed
=> nand read 20000 0 zz || echo failed

NAND read: 'zz' is not a number
failed
=> nand read 100000 0 || echo failed

NAND read: device 0 whole chip
 4194304 bytes read: OK
=> cmp.b 1000 100000 400 || echo failed
Total of 1024 byte(s) were the same
=> nand read.foo 20000 0 200 || echo failed

NAND read: device 0 offset 0x0, size 0x200
Unknown nand command suffix '.foo'.
failed
=> nand read.e 20000 0 200 || echo failed

NAND read: device 0 offset 0x0, size 0x200
 512 bytes read: OK
=> nand read.raw 20000 0 2 || echo failed

NAND read:  1056 bytes read: OK
=> md.b 20200 20
00020200: aa 99 9b 9a ff ff 95 67 ff ff ff ff ff ff ff ff  .......g........
00020210: 78 56 34 12 78 56 34 12 78 56 34 12 78 56 34 12  xV4.xV4.xV4.xV4.
=> nand read.raw 20000 0 zz || echo failed

NAND read: 'zz' is not a number
failed
=> nand read.oob 20000 0 20 || echo failed

NAND read: device 0 offset 0x0, size 0x20
 32 bytes read: OK
=> md.b 20000 20
00020000: aa 99 9b 9a ff ff 95 67 ff ff ff ff ff ff ff ff  .......g........
00020010: ff ff ff a5 ff ff a5 5b ff ff ff ff ff ff ff ff  .......[........
=> nand write.oob 1000 800 10 || echo failed

NAND write: device 0 offset 0x800, size 0x10
 16 bytes written: OK
=> nand dump.oob 800 || echo failed

Page at offset 00000800 dump:

OOB:
00000000: 78 56 34 12 78 07 34 12  xV4.x.4.
00000008: 78 56 34 12 78 56 34 12  xV4.xV4.
failed
=> nand write.raw 1000 a00 || echo failed

NAND write:  528 bytes written: OK
=> nand write.raw.noverify 1000 c00 1 || echo failed

NAND write:  528 bytes written: OK
=> nand read 20000 a00 200 || echo failed

NAND read: device 0 offset 0xa00, size 0x200
NAND read from offset a00 failed -74
 0 bytes read: ERROR
failed
=> nand biterr 0 9 || echo failed
bit position 0 to 7 is allowed
failed
=> nand biterr 5 1 || echo failed
Flip data at 0x5 with xor 0x02 (bit=1) to value=0x05
=> nand read 20000 0 400 || echo failed

NAND read: device 0 offset 0x0, size 0x400
 1024 bytes read: OK
=> cmp.b 1000 20000 400 || echo failed
Total of 1024 byte(s) were the same
=> nand device 1 || echo failed
Device 1: nand1... is now current device
=> nand write 1000 0 800 || echo failed

NAND write: device 1 offset 0x0, size 0x800
 2048 bytes written: OK
=> nand dump.oob 0 || echo failed

Page at offset 00000000 dump:

OOB:
00000000: ff ff ff ff ff ff ff ff  ........
00000008: ff ff ff ff ff ff ff ff  ........
00000010: ff ff ff ff ff ff ff ff  ........
00000018: ff ff ff ff ff ff ff ff  ........
00000020: ff ff ff ff 02 ee 62 17  ......b.
00000028: 4b 86 ef 65 c4 70 8e 45  K..e.p.E
00000030: f4 ef d6 5d 32 6a 86 60  ...]2j.`
00000038: 8f d6 5d 32 6a 86 60 8f  ..]2j.`.
failed
=> nand biterr 5 1; nand biterr 100 7; nand biterr 1ff 0; nand biterr 3 3 || echo failed
Flip data at 0x5 with xor 0x02 (bit=1) to value=0x05
Flip data at 0x100 with xor 0x80 (bit=7) to value=0xf8
Flip data at 0x1ff with xor 0x01 (bit=0) to value=0x13
Flip data at 0x3 with xor 0x08 (bit=3) to value=0x1a
=> nand read 20000 0 800 || echo failed

NAND read: device 1 offset 0x0, size 0x800
 2048 bytes read: OK
=> cmp.b 1000 20000 800 || echo failed
Total of 2048 byte(s) were the same
=> nand biterr 4 4 || echo failed
Flip data at 0x4 with xor 0x10 (bit=4) to value=0x68
=> nand read 20000 0 800 || echo failed

NAND read: device 1 offset 0x0, size 0x800
{...}
NAND read from offset 0 failed -74
 0 bytes read: ERROR
failed

=== nand skips bad blocks
$ dtc -q -O dts board.dtb > nand.dts
$ echo '/ { nand-controller { compatible = "sandbox,nand"; #address-cells = <1>; #size-cells = <0>;' >> nand.dts
$ echo 'nand@0 { reg = <0>; nand-ecc-mode = "soft"; sandbox,id = [00 e3]; sandbox,erasesize = <8192>; sandbox,oobsize = <16>; sandbox,pagesize = <512>; sandbox,pages = <0x2000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; };' >> nand.dts
$ echo 'nand@1 { reg = <1>; nand-ecc-mode = "soft_bch"; nand-ecc-strength = <4>; nand-ecc-step-size = <512>; sandbox,id = [98 f2 00 15]; sandbox,erasesize = <0x20000>; sandbox,oobsize = <64>; sandbox,pagesize = <2048>; sandbox,pages = <0x8000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; }; }; };' >> nand.dts
$ dtc -q -o board.dtb nand.dts
=> mw.l 1000 12345678 4000
=> nand markbad 4000 8000 || echo failed
block 0x00004000 successfully marked as bad
block 0x00008000 successfully marked as bad
=> nand markbad 4000 || echo failed
block 0x00004000 successfully marked as bad
=> nand markbad 500000 || echo failed
block 0x00500000 NOT marked as bad! ERROR 0
failed
=> nand bad || echo failed

Device 0 bad blocks:
  0x00004000
  0x00008000
=> nand dump.oob 4000 || echo failed

Page at offset 00004000 dump:

OOB:
00000000: ff ff ff ff ff 00 ff ff  ........
00000008: ff ff ff ff ff ff ff ff  ........
failed
=> nand erase 0 c000 || echo failed

NAND erase: device 0 offset 0x0, size 0xc000
Skipping bad block at  0x00004000
Skipping bad block at  0x00008000
Erasing at 0xa000 -- 100% complete.
OK
=> nand erase 100 100 || echo failed

NAND erase: device 0 offset 0x100, size 0x100
Attempt to erase non block-aligned data
ERROR
failed
=> nand erase 0 100 || echo failed

NAND erase: device 0 offset 0x0, size 0x100
Erasing at 0x0 -- 100% complete.
OK
=> nand erase.spread 2000 6000 || echo failed

NAND erase.spread: device 0 offset 0x2000, size 0x6000
Skipping bad block at  0x00004000
Skipping bad block at  0x00008000
Erasing at 0xa000 -- 100% complete.
OK
=> nand erase clean 20000 2000 || echo failed

NAND erase: device 0 offset 0x20000, size 0x2000
Erasing at 0x20000 -- 100% complete. Cleanmarker written at 0x20000.
OK
=> nand write 1000 2000 6000 || echo failed

NAND write: device 0 offset 0x2000, size 0x6000
Skip bad block 0x00004000
Skip bad block 0x00008000
 24576 bytes written: OK
=> nand read 20000 2000 6000 || echo failed

NAND read: device 0 offset 0x2000, size 0x6000
Skipping bad block 0x00004000
Skipping bad block 0x00008000
 24576 bytes read: OK
=> cmp.b 1000 20000 6000 || echo failed
Total of 24576 byte(s) were the same
=> nand read 20000 4000 200 || echo failed

NAND read: device 0 offset 0x4000, size 0x200
Skipping bad block 0x00004000
 512 bytes read: OK
=> nand markbad 3fe000 || echo failed
block 0x003fe000 successfully marked as bad
=> nand read 20000 3fc000 4000 || echo failed

NAND read: device 0 offset 0x3fc000, size 0x4000
Attempt to read outside the flash area
 0 bytes read: ERROR
failed
=> nand write 20000 3fc000 4000 || echo failed

NAND write: device 0 offset 0x3fc000, size 0x4000
Attempt to write outside the flash area
 0 bytes written: ERROR
failed
=> nand read 100000 0 || echo failed

NAND read: device 0 whole chip
size adjusted to 0x3fa000 (3 bad blocks)
Skipping bad block 0x00004000
Skipping bad block 0x00008000
 4169728 bytes read: OK
=> nand scrub -y 4000 2000 || echo failed

NAND scrub: device 0 offset 0x4000, size 0x2000
Erasing at 0x4000 -- 100% complete.
OK
=> nand bad || echo failed

Device 0 bad blocks:
  0x00008000
  0x003fe000
=> nand erase.chip || echo failed

NAND erase.chip: device 0 whole chip
Skipping bad block at  0x00008000
Skipping bad block at  0x003fe000

OK
=> setenv quiet 1
=> nand erase 0 10000 || echo failed

NAND erase: device 0 offset 0x0, size 0x10000
OK

=== mtd on NAND
$ dtc -q -O dts board.dtb > nand.dts
$ echo '/ { nand-controller { compatible = "sandbox,nand"; #address-cells = <1>; #size-cells = <0>;' >> nand.dts
$ echo 'nand@0 { reg = <0>; nand-ecc-mode = "soft"; sandbox,id = [00 e3]; sandbox,erasesize = <8192>; sandbox,oobsize = <16>; sandbox,pagesize = <512>; sandbox,pages = <0x2000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; };' >> nand.dts
$ echo 'nand@1 { reg = <1>; nand-ecc-mode = "soft_bch"; nand-ecc-strength = <4>; nand-ecc-step-size = <512>; sandbox,id = [98 f2 00 15]; sandbox,erasesize = <0x20000>; sandbox,oobsize = <64>; sandbox,pagesize = <2048>; sandbox,pages = <0x8000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; }; }; };' >> nand.dts
$ dtc -q -o board.dtb nand.dts
=> mw.l 1000 12345678 1000
=> mtd read foo 1000 || echo failed
MTD device foo not found, ret -19
failed
=> mtd write nand0 1000 0 200 || echo failed
Writing 512 byte(s) (1 page(s)) at offset 0x00000000
=> mtd write nand0 1000 1 200 || echo failed
Offset not aligned with a page (0x200)
failed
=> mtd write nand0 1000 200 10 || echo failed
Size not on a page boundary (0x200), rounding to 0x200
Writing 512 byte(s) (1 page(s)) at offset 0x00000200
=> mtd read nand0 9000 0 400 || echo failed
Reading 1024 byte(s) (2 page(s)) at offset 0x00000000
=> cmp.b 1000 9000 400 || echo failed
Total of 1024 byte(s) were the same
=> mtd read nand0 9000 3ffe00 400 || echo failed
Reading 1024 byte(s) (2 page(s)) at offset 0x003ffe00
Failure while reading at offset 0x400000
Read on nand0 failed with error -22
failed
=> mtd read.raw nand0 9000 0 400 || echo failed
Reading 1024 byte(s) (2 page(s)) at offset 0x00000000 [raw]
=> mtd write.dontskipff nand0 1000 600 200 || echo failed
Writing 512 byte(s) (1 page(s)) at offset 0x00000600 [dontskipff]
=> mtd write.oob nand0 1000 a00 200 || echo failed
Writing 512 byte(s) (1 page(s)) at offset 0x00000a00 [oob]
=> nand dump.oob a00 || echo failed

Page at offset 00000a00 dump:

OOB:
00000000: ff ff ff ff ff ff ff ff  ........
00000008: 78 56 34 12 78 56 34 12  xV4.xV4.
failed
=> mtd read.oob nand0 9000 a00 200 || echo failed
Reading 512 byte(s) (1 page(s)) at offset 0x00000a00 [oob]
=> md.b 9200 8
00009200: 78 56 34 12 78 56 34 12                          xV4.xV4.
=> mtd dump nand0 200 || echo failed
Reading 512 byte(s) (1 page(s)) at offset 0x00000200

Dump 512 data bytes from 0x00000200:
0x00000200:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000210:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000220:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000230:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000240:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000250:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000260:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000270:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000280:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000290:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000002a0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000002b0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000002c0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000002d0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000002e0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000002f0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000300:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000310:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000320:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000330:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000340:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000350:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000360:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000370:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000380:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000390:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000003a0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000003b0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000003c0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000003d0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000003e0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x000003f0:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
=> mtd erase nand0 0 100 || echo failed
Size not a multiple of a block (0x2000)
failed
=> mtd erase nand0 100 2000 || echo failed
Offset not aligned with a block (0x2000)
failed
=> nand markbad 2000 || echo failed
block 0x00002000 successfully marked as bad
=> mtd bad nand0 || echo failed
MTD device nand0 bad blocks list:
	0x00002000
=> mtd erase nand0 0 6000 || echo failed
Erasing 0x00000000 ... 0x00005fff (3 eraseblock(s))
Skipping bad block at 0x00002000
=> mtd write nand0 1000 1e00 400 || echo failed
Writing 1024 byte(s) (2 page(s)) at offset 0x00001e00
=> nand read 9000 4000 200 || echo failed

NAND read: device 0 offset 0x4000, size 0x200
 512 bytes read: OK
=> cmp.b 1200 9000 200 || echo failed
Total of 512 byte(s) were the same
=> mtd read nand0 100000 || echo failed
Reading 4194304 byte(s) (8192 page(s)) at offset 0x00000000
Failure while reading at offset 0x400000
Read on nand0 failed with error -22
failed

=== mtdparts lists, adds and deletes
$ dtc -q -O dts board.dtb > nand.dts
$ echo '/ { nand-controller { compatible = "sandbox,nand"; #address-cells = <1>; #size-cells = <0>;' >> nand.dts
$ echo 'nand@0 { reg = <0>; nand-ecc-mode = "soft"; sandbox,id = [00 e3]; sandbox,erasesize = <8192>; sandbox,oobsize = <16>; sandbox,pagesize = <512>; sandbox,pages = <0x2000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; };' >> nand.dts
$ echo 'nand@1 { reg = <1>; nand-ecc-mode = "soft_bch"; nand-ecc-strength = <4>; nand-ecc-step-size = <512>; sandbox,id = [98 f2 00 15]; sandbox,erasesize = <0x20000>; sandbox,oobsize = <64>; sandbox,pagesize = <2048>; sandbox,pages = <0x8000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; }; }; };' >> nand.dts
$ dtc -q -o board.dtb nand.dts
=> mtd list || echo failed
List of MTD devices:
* nand0
  - device: nand-controller
  - parent: root_driver
  - driver: sand-nand
  - path: /nand-controller
  - type: NAND flash
  - block size: 0x2000 bytes
  - min I/O: 0x200 bytes
  - OOB size: 16 bytes
  - OOB available: 8 bytes
  - ECC strength: 1 bits
  - ECC step size: 256 bytes
  - bitflip threshold: 1 bits
  - 0x000000000000-0x000000400000 : "nand0"
* nand1
  - device: nand-controller
  - parent: root_driver
  - driver: sand-nand
  - path: /nand-controller
  - type: NAND flash
  - block size: 0x20000 bytes
  - min I/O: 0x800 bytes
  - OOB size: 64 bytes
  - OOB available: 34 bytes
  - ECC strength: 4 bits
  - ECC step size: 512 bytes
  - bitflip threshold: 3 bits
  - 0x000000000000-0x000004000000 : "nand1"
{...}
=> mtdparts || echo failed
failed
=> setenv mtdids nand0=nand0,nand1=big
=> mtdparts || echo failed
mtdparts variable not set, see 'help mtdparts'
no partitions defined

defaults:
mtdids  :
mtdparts:
=> setenv mtdparts 'mtdparts=nand0:1m(one)ro,512k@2m(two),0x2000,-(rest)'
=> mtdparts || echo failed

device nand0 <nand0>, # parts = 4
 #: name		size		offset		mask_flags
 0: one                 0x00100000	0x00000000	1
 1: two                 0x00080000	0x00200000	0
 2: 0x00002000@0xffffffff0x00002000	0x00280000	0
 3: rest                0x0017e000	0x00282000	0

active partition: nand0,0 - (one) 0x00100000 @ 0x00000000

defaults:
mtdids  :
mtdparts:
=> printenv partition mtddevnum mtddevname
partition=nand0,0
mtddevnum=0
mtddevname=one
=> chpart two || echo failed
partition changed to nand0,1
=> chpart nand0,9 || echo failed
invalid partition number 9 for device nand0 (nand0)
no such partition
failed
=> chpart || echo failed
no partition id specified
failed
=> printenv partition mtddevnum mtddevname
partition=nand0,1
mtddevnum=1
mtddevname=two
=> nand read 9000 two 200 || echo failed

NAND read: device 0 offset 0x200000, size 0x200
 512 bytes read: OK
=> nand read 9000 two || echo failed

NAND read: device 0 offset 0x200000, size 0x80000
 524288 bytes read: OK
=> nand read 9000 two 100000 || echo failed

NAND read: Size exceeds partition or device limit
failed
=> nand read 9000 nand0,1 200 || echo failed

NAND read: device 0 offset 0x200000, size 0x200
 512 bytes read: OK
=> nand read 9000 zz 200 || echo failed

NAND read: incorrect device type in zz
failed
=> nand erase.part two || echo failed

NAND erase.part: device 0 offset 0x200000, size 0x80000
Erasing at 0x27e000 -- 100% complete.
OK
=> nand markbad 202000 || echo failed
block 0x00202000 successfully marked as bad
=> nand read 9000 two 80000 || echo failed

NAND read: device 0 offset 0x200000, size 0x80000
Size of read exceeds partition or device limit
 0 bytes read: ERROR
failed
=> nand read 9000 two || echo failed

NAND read: device 0 offset 0x200000, size 0x80000
size adjusted to 0x7e000 (1 bad blocks)
Skipping bad block 0x00202000
 516096 bytes read: OK
=> mtd read two 9000 0 200 || echo failed
Reading 512 byte(s) (1 page(s)) at offset 0x00000000
=> mtd erase one || echo failed
Erasing 0x00000000 ... 0x000fffff (128 eraseblock(s))
failed
=> mtdparts add nand1 1m@1m new ro || echo failed
=> mtdparts add nand1 1m new2 || echo failed
=> nand read 9000 new2 800 || echo failed

NAND read: device 1 offset 0x200000, size 0x800
Device 1: nand1... is now current device
 2048 bytes read: OK
=> mtdparts add nand1 1m@0x1001 new3 || echo failed
nand1: partition (new3) start offsetalignment incorrect
failed
=> mtdparts add nand1 100m new3 || echo failed
big: partitioning exceeds flash size
failed
=> mtdparts add nand5 1m new3 || echo failed
no such device nand5 defined in mtdids variable
failed
=> mtdparts add foo 1m new3 || echo failed
incorrect device type in foo
failed
=> mtdparts del two || echo failed
current partition deleted, resetting current to 0
=> mtdparts del zz || echo failed
incorrect device type in zz
partition zz not found
failed
=> printenv mtdparts
mtdparts=nand0:1m(one)ro,8k@2560k,1528k(rest);big:1m@1m(new)ro,1m(new2)
=> mtdparts add nand0 8k@1m mid || echo failed
=> printenv mtdparts
mtdparts=nand0:1m(one)ro,8k(mid),8k@2560k,1528k(rest);big:1m@1m(new)ro,1m(new2)
=> mtdparts delall || echo failed
=> printenv mtdparts mtdids partition
## Error: "mtdparts" not defined
mtdids=nand0=nand0,nand1=big
## Error: "partition" not defined
=> mtdparts default || echo failed
=> printenv mtdids
## Error: "mtdids" not defined

=== mtdparts refuses what it cannot read
$ dtc -q -O dts board.dtb > nand.dts
$ echo '/ { nand-controller { compatible = "sandbox,nand"; #address-cells = <1>; #size-cells = <0>;' >> nand.dts
$ echo 'nand@0 { reg = <0>; nand-ecc-mode = "soft"; sandbox,id = [00 e3]; sandbox,erasesize = <8192>; sandbox,oobsize = <16>; sandbox,pagesize = <512>; sandbox,pages = <0x2000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; };' >> nand.dts
$ echo 'nand@1 { reg = <1>; nand-ecc-mode = "soft_bch"; nand-ecc-strength = <4>; nand-ecc-step-size = <512>; sandbox,id = [98 f2 00 15]; sandbox,erasesize = <0x20000>; sandbox,oobsize = <64>; sandbox,pagesize = <2048>; sandbox,pages = <0x8000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; }; }; };' >> nand.dts
$ dtc -q -o board.dtb nand.dts
=> setenv mtdids nand0=nand0
=> setenv mtdparts 'nand0:1m(a'; mtdparts
no closing ) found in partition name
=> setenv mtdparts 'nand0:-(a),1m(b)'; mtdparts
no partitions allowed after a fill-up partition
=> setenv mtdparts 'nand0:1m(a)x'; mtdparts
unexpected character 'x' at the end of partition
=> setenv mtdparts 'nand0:1k(a)'; mtdparts
partition size too small (400)
=> setenv mtdparts 'nand0:12k(a)'; mtdparts
nand0: partition (a) size alignment incorrect
=> setenv mtdparts 'nand0:1m()'; mtdparts
empty partition name
=> setenv mtdparts 'nand0:1m@8m(a)'; mtdparts
nand0: offset 00800000 beyond flash size 00400000
=> setenv mtdparts 'zz:1m(a)'; mtdparts
invalid mtd device 'zz'
=> setenv mtdparts 'zz'; mtdparts
no <mtd-id> identifier
=> setenv mtdparts 'nand0:'; mtdparts
=> setenv mtdparts 'nand0:1m(a)'
=> setenv mtdids nand7=nand0; mtdparts
Device nand7 not found!
=> setenv mtdids nand0; mtdparts
mtdids: incorrect <dev-num>
=> setenv mtdids nandx=a; mtdparts
incorrect device number in nandx=a
=> setenv mtdids foo0=a; mtdparts
incorrect device type in foo0=a
=> setenv mtdids nand0=; mtdparts
invalid mtd device 'nand0'
=> setenv mtdids nand0=a,nand0=b; mtdparts
device id nand0 redefined, please correct mtdids variable
