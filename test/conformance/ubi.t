=== mtd and partition names on SPI NOR
=> sf probe; mtd list || echo failed
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
List of MTD devices:
* nor0
  - device: flash@0
  - parent: spi@0
  - driver: jedec_spi_nor
  - path: /spi@0/flash@0
  - type: NOR flash
  - block size: 0x10000 bytes
  - min I/O: 0x1 bytes
  - 0x000000000000-0x000000200000 : "nor0"
	  - 0x000000000000-0x000000010000 : "env-a"
	  - 0x000000010000-0x000000020000 : "env-b"
=> mw.l 1000 12345678 100
=> mtd erase env-b || echo failed
Erasing 0x00000000 ... 0x0000ffff (1 eraseblock(s))
=> mtd write env-b 1000 0 100 || echo failed
Writing 256 byte(s) at offset 0x00000000
=> mtd read nor0 9000 10003 11 || echo failed
Reading 17 byte(s) at offset 0x00010003
=> md.b 9000 11
00009000: 12 78 56 34 12 78 56 34 12 78 56 34 12 78 56 34  .xV4.xV4.xV4.xV4
00009010: 12                                               .
=> mtd dump env-b 0 20 || echo failed
Reading 32 byte(s) at offset 0x00000000

Dump 32 data bytes from 0x0:
0x00000000:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
0x00000010:	78 56 34 12 78 56 34 12  78 56 34 12 78 56 34 12
=> mtd erase env-b 0 20000 || echo failed
Erasing 0x00000000 ... 0x0001ffff (2 eraseblock(s))
failed
=> mtd bad nor0 || echo failed
Only NAND-based devices can have bad blocks
=> mtd markbad nor0 0 || echo failed
Only NAND-based devices can have bad blocks
=> setenv mtdids nor0=spi0.0; setenv mtdparts 'spi0.0:64k(x),-(y)'
=> sf read 9000 y 10 || echo failed
device 0 offset 0x10000, size 0x10
SF: 16 bytes @ 0x10000 Read: OK
=> sf read 9000 x || echo failed
device 0 offset 0x0, size 0x10000
SF: 65536 bytes @ 0x0 Read: OK
=> sf read 9000 x 20000 || echo failed
Size exceeds partition or device limit
failed
=> sf read 9000 zz 10 || echo failed
incorrect device type in zz
failed
=> sf erase y 10000 || echo failed
SF: 65536 bytes @ 0x10000 Erased: OK
=> mtd list || echo failed
List of MTD devices:
* nor0
  - device: flash@0
  - parent: spi@0
  - driver: jedec_spi_nor
  - path: /spi@0/flash@0
  - type: NOR flash
  - block size: 0x10000 bytes
  - min I/O: 0x1 bytes
  - 0x000000000000-0x000000200000 : "nor0"
	  - 0x000000000000-0x000000010000 : "x"
	  - 0x000000010000-0x000000200000 : "y"

=== nand torture, trimffs and mtd markbad
$ dtc -q -O dts board.dtb > nand.dts
$ echo '/ { nand-controller { compatible = "sandbox,nand"; #address-cells = <1>; #size-cells = <0>;' >> nand.dts
$ echo 'nand@0 { reg = <0>; nand-ecc-mode = "soft"; sandbox,id = [00 e3]; sandbox,erasesize = <8192>; sandbox,oobsize = <16>; sandbox,pagesize = <512>; sandbox,pages = <0x2000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; };' >> nand.dts
$ echo 'nand@1 { reg = <1>; nand-ecc-mode = "soft_bch"; nand-ecc-strength = <4>; nand-ecc-step-size = <512>; sandbox,id = [98 f2 00 15]; sandbox,erasesize = <0x20000>; sandbox,oobsize = <64>; sandbox,pagesize = <2048>; sandbox,pages = <0x8000>; sandbox,err-count = <0>; sandbox,err-step-size = <512>; }; }; };' >> nand.dts
$ dtc -q -o board.dtb nand.dts
=> sf probe; mw.l 1000 12345678 1000 || echo failed
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
=> nand write.trimffs 1000 20000 4000 || echo failed

NAND write: device 0 offset 0x20000, size 0x4000
 16384 bytes written: OK
=> mtd markbad nand0 8000 a000 || echo failed
block 0x00008000 successfully marked as bad
block 0x0000a000 successfully marked as bad
=> mtd markbad nand0 8001 || echo failed
Offset not aligned with a block (0x2000)
failed
=> nand torture 10000 4000 || echo failed

NAND torture: device 0 offset 0x10000 size 0x4000 (block size 0x2000)
 Passed: 2, failed: 0
=> nand torture 8000 || echo failed

NAND torture: device 0 offset 0x8000 size 0x2000 (block size 0x2000)
nand0: erase() failed for block at 0x8000: -5
  block at 0x8000 failed
 Passed: 0, failed: 1
failed
=> nand torture 3fe000 4000 || echo failed
Arguments beyond end of NAND
failed

=== ubi formats a partition and keeps volumes
=> sf probe; setenv mtdids nor0=nor0; setenv mtdparts 'nor0:256k(boot)ro,1m(ubi),128k(tiny)'; mtd erase ubi || echo failed
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
Erasing 0x00000000 ... 0x000fffff (16 eraseblock(s))
=> ubi info || echo failed
Error, no UBI device selected!
failed
=> ubi part || echo failed
Error, no UBI device selected!
failed
=> ubi detach || echo failed
=> ubi part zz || echo failed
Partition zz not found!
failed
=> ubi part ubi || echo failed
ubi0: attaching mtd2
ubi0: scanning is finished
ubi0: empty MTD device detected
ubi0: attached mtd2 (name "ubi", size 1 MiB)
ubi0: PEB size: 65536 bytes (64 KiB), LEB size: 65408 bytes
ubi0: min./max. I/O unit sizes: 1/256, sub-page size 1
ubi0: VID header offset: 64 (aligned 64), data offset: 128
ubi0: good PEBs: 16, bad PEBs: 0, corrupted PEBs: 0
ubi0: user volume: 0, internal volumes: 1, max. volumes count: 128
ubi0: max/mean erase counter: {*}, WL threshold: 4096, image sequence number: 0
ubi0: available PEBs: 12, total reserved PEBs: 4, PEBs reserved for bad PEB handling: 0
=> ubi part || echo failed
Device 0: ubi0, MTD partition ubi
=> ubi part ubi || echo failed
UBI partition 'ubi' already selected
=> ubi info || echo failed
UBI: MTD device name:            "ubi"
UBI: MTD device size:            1 MiB
UBI: physical eraseblock size:   65536 bytes (64 KiB)
UBI: logical eraseblock size:    65408 bytes
UBI: number of good PEBs:        16
UBI: number of bad PEBs:         0
UBI: smallest flash I/O unit:    1
UBI: VID header offset:          64 (aligned 64)
UBI: data offset:                128
UBI: max. allowed volumes:       128
UBI: wear-leveling threshold:    4096
UBI: number of internal volumes: 1
UBI: number of user volumes:     0
UBI: available PEBs:             12
UBI: total number of reserved PEBs: 4
UBI: number of PEBs reserved for bad PEB handling: 0
UBI: max/mean erase counter: {*}
=> ubi create v1 1000 || echo failed
Created dynamic volume v1 of size 4096
=> ubi create s1 40000 s || echo failed
Created static volume s1 of size 262144
=> ubi create s2 1000 static 7 --skipcheck || echo failed
Created static volume s2 of size 4096
=> ubi create s3 1000 d 200 || echo failed
verify_mkvol_req failed -22
failed
=> ubi createvol rest || echo failed
No size specified -> Using max size (327040)
Created dynamic volume rest of size 327040
=> ubi create none || echo failed
No space left in UBI device!
verify_mkvol_req failed -12
failed
=> ubi list || echo failed
0: v1
1: s1
2: rest
7: s2
=> ubi list names; printenv names || echo failed
names=v1 s1 rest s2
=> ubi check v1 || echo failed
=> ubi check zz || echo failed
failed
=> mw.l 1000 12345678 10000
=> ubi write 1000 v1 100000 || echo failed
size > volume size! Aborting!
failed
=> ubi write 1000 zz 100 || echo failed
Volume zz not found!
failed
=> ubi write 1000 v1 100 || echo failed
256 bytes written to volume v1
=> ubi read 100000 s1 || echo failed
No size specified -> Using max size (0)
0 bytes read from volume s1 to 0x100000
=> ubi write 1000 s1 20000 || echo failed
131072 bytes written to volume s1
=> ubi read 100000 s1 || echo failed
No size specified -> Using max size (131072)
131072 bytes read from volume s1 to 0x100000
=> ubi read 100000 s1 30000 || echo failed
196608 bytes read from volume s1 to 0x100000
=> printenv filesize
filesize=20000
=> ubi read 100000 v1 || echo failed
No size specified -> Using max size (65408)
65408 bytes read from volume v1 to 0x100000
=> ubi write.part 1000 s1 100 200 || echo failed
256 bytes written to volume s1
=> ubi write.part 1000 s1 100 || echo failed
256 bytes written to volume s1
=> ubi read 100000 s1 || echo failed
No size specified -> Using max size (512)
512 bytes read from volume s1 to 0x100000
=> ubi rename v1 v2 || echo failed
UBI volume v1 renamed to v2
=> ubi rename v1 v2 || echo failed
Volume v1 not found!
failed
=> ubi rename v2 s2 || echo failed
ubi_rename_vol: volume s2 already exist
failed
=> ubi skipcheck s2 off || echo failed
Cleared skip_check on volume s2
=> ubi remove rest || echo failed
Removed UBI volume rest (id 2)
=> ubi remove rest || echo failed
Volume rest not found!
failed
=> ubi detach || echo failed
ubi0: detaching mtd2
ubi0: mtd2 is detached
=> ubi part ubi || echo failed
ubi0: attaching mtd2
ubi0: scanning is finished
ubi0: attached mtd2 (name "ubi", size 1 MiB)
ubi0: PEB size: 65536 bytes (64 KiB), LEB size: 65408 bytes
ubi0: min./max. I/O unit sizes: 1/256, sub-page size 1
ubi0: VID header offset: 64 (aligned 64), data offset: 128
ubi0: good PEBs: 16, bad PEBs: 0, corrupted PEBs: 0
ubi0: user volume: 3, internal volumes: 1, max. volumes count: 128
ubi0: max/mean erase counter: {*}, WL threshold: 4096, image sequence number: 0
ubi0: available PEBs: 5, total reserved PEBs: 11, PEBs reserved for bad PEB handling: 0
=> ubi info l || echo failed
Volume information dump:
	vol_id          0
	reserved_pebs   1
	alignment       1
	data_pad        0
	vol_type        3
	name_len        2
	usable_leb_size 65408
	used_ebs        1
	used_bytes      65408
	last_eb_bytes   65408
	corrupted       0
	upd_marker      0
	skip_check      0
	name            v2
Volume information dump:
	vol_id          1
	reserved_pebs   5
	alignment       1
	data_pad        0
	vol_type        4
	name_len        2
	usable_leb_size 65408
	used_ebs        1
	used_bytes      512
	last_eb_bytes   512
	corrupted       0
	upd_marker      0
	skip_check      0
	name            s1
Volume information dump:
	vol_id          7
	reserved_pebs   1
	alignment       1
	data_pad        0
	vol_type        4
	name_len        2
	usable_leb_size 65408
	used_ebs        0
	used_bytes      0
	last_eb_bytes   0
	corrupted       0
	upd_marker      0
	skip_check      0
	name            s2
Volume information dump:
	vol_id          2147479551
	reserved_pebs   2
	alignment       1
	data_pad        0
	vol_type        3
	name_len        13
	usable_leb_size 65408
	used_ebs        2
	used_bytes      130816
	last_eb_bytes   2
	corrupted       0
	upd_marker      0
	skip_check      0
	name            layout volume
