=== reading from FAT
=> load mmc 0:1 1000 hello.txt 5; printenv filesize; echo $?
5 bytes read in {*}
filesize=5
0
=> load mmc 0:1 1000 hello.txt 100; printenv filesize; echo $?
13 bytes read in {*}
filesize=d
0
=> load mmc 0:1 1000 hello.txt 0 7; printenv filesize; echo $?
6 bytes read in {*}
filesize=6
0
=> load mmc 0:1 1000 hello.txt 100 7; echo $?
6 bytes read in {*}
0
=> load mmc 0:1 1000 hello.txt 0 d; echo $?
0 bytes read in {*}
0
=> load mmc 0:1 1000 hello.txt 5 20; echo $?
0 bytes read in {*}
0
=> load mmc 0:1 1000 count.txt 12345 1ff; crc32 1000 $filesize; echo $?
74565 bytes read in {*}
crc32 for 00001000 ... 00013344 ==> 82db4e8e
0
=> load mmc 0:1 1000 overlays; echo $?
{*}Failed to load 'overlays'
1
=> load mmc 0:1 1000 overlays/../hello.txt; echo $?
13 bytes read in {*}
0
=> load mmc 0:1 1000 ./hello.txt; echo $?
13 bytes read in {*}
0
=> load mmc 0:1 1000 hello.txt/; echo $?
{*}Failed to load 'hello.txt/'
1
=> load mmc 0:1 1000 hello.txt/x; echo $?
{*}Failed to load 'hello.txt/x'
1
=> load mmc 0:1 1000 absent/x; echo $?
{*}Failed to load 'absent/x'
1
=> load mmc 0:1 1000 ''; echo $?
{*}Failed to load ''
1
=> size mmc 0:1 count.txt; printenv filesize; echo $?
filesize=552de
0
=> size mmc 0:1 absent; printenv filesize; echo $?
filesize=552de
0
=> size mmc 0:1 overlays; echo $?
0
=> ls mmc 0:1 absent; echo $?
1
=> ls mmc 0:1 hello.txt; echo $?
1
=> cat mmc 0:1 hello.txt; echo $?
hello, board
0
=> cat mmc 0:1 absent; echo $?
{*}File does not exist: ifname=mmc dev=0:1 file=absent
1
=> cat mmc 0:1 overlays; echo $?
{*}File does not exist: ifname=mmc dev=0:1 file=overlays
1
=> xxd mmc 0:1 hello.txt; echo $?
00000000: 68 65 6c 6c 6f 2c 20 62 6f 61 72 64 0a           hello, board.
0
=> xxd mmc 0:1 absent; echo $?
{*}File does not exist: ifname=mmc dev=0:1 file=absent
1
=> fstype mmc 0:1; echo $?
fat
0

=== reading from ext4
=> load mmc 0:2 1000 hello.txt 5; printenv filesize; echo $?
5 bytes read in {*}
filesize=5
0
=> load mmc 0:2 1000 hello.txt 100; printenv filesize; echo $?
13 bytes read in {*}
filesize=d
0
=> load mmc 0:2 1000 hello.txt 0 7; printenv filesize; echo $?
6 bytes read in {*}
filesize=6
0
=> load mmc 0:2 1000 hello.txt 100 7; echo $?
6 bytes read in {*}
0
=> load mmc 0:2 1000 hello.txt 0 d; echo $?
{*}Failed to load 'hello.txt'
1
=> load mmc 0:2 1000 hello.txt 5 20; echo $?
{*}Failed to load 'hello.txt'
1
=> load mmc 0:2 1000 count.txt 12345 1ff; crc32 1000 $filesize; echo $?
74565 bytes read in {*}
crc32 for 00001000 ... 00013344 ==> 82db4e8e
0
=> load mmc 0:2 1000 boot; echo $?
{*}Failed to load 'boot'
1
=> load mmc 0:2 1000 boot/../hello.txt; echo $?
13 bytes read in {*}
0
=> load mmc 0:2 1000 ./hello.txt; echo $?
13 bytes read in {*}
0
=> load mmc 0:2 1000 hello.txt/; echo $?
13 bytes read in {*}
0
=> load mmc 0:2 1000 hello.txt/x; echo $?
{*}Failed to load 'hello.txt/x'
1
=> load mmc 0:2 1000 absent/x; echo $?
{*}Failed to load 'absent/x'
1
=> load mmc 0:2 1000 ''; echo $?
{*}Failed to load ''
1
=> size mmc 0:2 count.txt; printenv filesize; echo $?
filesize=552de
0
=> size mmc 0:2 absent; printenv filesize; echo $?
filesize=552de
0
=> size mmc 0:2 boot; echo $?
1
=> ls mmc 0:2 absent; echo $?
1
=> ls mmc 0:2 hello.txt; echo $?
1
=> cat mmc 0:2 hello.txt; echo $?
hello, board
0
=> cat mmc 0:2 absent; echo $?
{*}File does not exist: ifname=mmc dev=0:2 file=absent
1
=> cat mmc 0:2 boot; echo $?
{*}File does not exist: ifname=mmc dev=0:2 file=boot
1
=> xxd mmc 0:2 hello.txt; echo $?
00000000: 68 65 6c 6c 6f 2c 20 62 6f 61 72 64 0a           hello, board.
0
=> xxd mmc 0:2 absent; echo $?
{*}File does not exist: ifname=mmc dev=0:2 file=absent
1
=> fstype mmc 0:2; echo $?
ext4
0

=== reading from hostfs
$ mkdir folder
=> load hostfs - 1000 hello.txt 5; printenv filesize; echo $?
5 bytes read in {*}
filesize=5
0
=> load hostfs - 1000 hello.txt 100; printenv filesize; echo $?
13 bytes read in {*}
filesize=d
0
=> load hostfs - 1000 hello.txt 0 7; printenv filesize; echo $?
6 bytes read in {*}
filesize=6
0
=> load hostfs - 1000 hello.txt 100 7; echo $?
6 bytes read in {*}
0
=> load hostfs - 1000 hello.txt 0 d; echo $?
0 bytes read in {*}
0
=> load hostfs - 1000 hello.txt 5 20; echo $?
0 bytes read in {*}
0
=> load hostfs - 1000 count.txt 12345 1ff; crc32 1000 $filesize; echo $?
74565 bytes read in {*}
crc32 for 00001000 ... 00013344 ==> 82db4e8e
0
=> load hostfs - 1000 folder; echo $?
** Unable to read file folder **
{*}Failed to load 'folder'
1
=> load hostfs - 1000 folder/../hello.txt; echo $?
13 bytes read in {*}
0
=> load hostfs - 1000 ./hello.txt; echo $?
13 bytes read in {*}
0
=> load hostfs - 1000 hello.txt/x; echo $?
{*}Failed to load 'hello.txt/x'
1
=> load hostfs - 1000 absent/x; echo $?
{*}Failed to load 'absent/x'
1
=> size hostfs - count.txt; printenv filesize; echo $?
filesize=552de
0
=> size hostfs - absent; printenv filesize; echo $?
filesize=552de
0
=> size hostfs - folder; echo $?
0
=> ls hostfs - absent; echo $?
1
=> ls hostfs - hello.txt; echo $?
1
=> cat hostfs - hello.txt; echo $?
hello, board
0
=> cat hostfs - absent; echo $?
{*}File does not exist: ifname=hostfs dev=- file=absent
1
=> cat hostfs - folder; echo $?
** Unable to read file folder **
{*}File-read failed: ifname=hostfs dev=- file=folder
1
=> xxd hostfs - hello.txt; echo $?
00000000: 68 65 6c 6c 6f 2c 20 62 6f 61 72 64 0a           hello, board.
0
=> xxd hostfs - absent; echo $?
{*}File does not exist: ifname=hostfs dev=- file=absent
1
=> fstype hostfs -; echo $?
sandbox
0

=== reading from SquashFS
$ mkdir -p t/folder t/empty; cp hello.txt count.txt t; cp kernel t/folder; ln -s ../hello.txt t/folder/link; : >t/nothing; mksquashfs t sq.img -quiet -no-progress
=> host bind 0 sq.img; echo $?
0
=> ls host 0; echo $?
   348894   count.txt
            empty/
            folder/
       13   hello.txt
        0   nothing

3 file(s), 2 dir(s)

0
=> sqfsls host 0 folder; echo $?
    18893   kernel
    <SYM>   link

2 file(s), 0 dir(s)

0
=> sqfsls host 0 empty; echo $?
Empty directory.
1
=> sqfsload host 0 1000 folder/link; echo $?
13 bytes read in {*}
0
=> sqfsload host 0 1000 nothing; echo $?
{*}Failed to load 'nothing'
1
=> sqfsls mmc 0:1; echo $?
1
=> fatls host 0; echo $?
1
=> save host 0 1000 new 1; echo $?
{*}** Unable to write file new **
1
=> mkdir host 0 new; echo $?
{*}** Unable to create a directory "new" **
1
=> rm host 0 hello.txt; echo $?
1
=> ln host 0 hello.txt new; echo $?
{*}** Unable to create link hello.txt -> new **
1
=> load host 0 1000 hello.txt 5; printenv filesize; echo $?
5 bytes read in {*}
filesize=5
0
=> load host 0 1000 hello.txt 100; printenv filesize; echo $?
13 bytes read in {*}
filesize=d
0
=> load host 0 1000 hello.txt 0 7; printenv filesize; echo $?
Error: reading at a specific offset in a squashfs file is not supported yet.
{*}Failed to load 'hello.txt'
filesize=d
0
=> load host 0 1000 hello.txt 100 7; echo $?
Error: reading at a specific offset in a squashfs file is not supported yet.
{*}Failed to load 'hello.txt'
1
=> load host 0 1000 hello.txt 0 d; echo $?
Error: reading at a specific offset in a squashfs file is not supported yet.
{*}Failed to load 'hello.txt'
1
=> load host 0 1000 hello.txt 5 20; echo $?
Error: reading at a specific offset in a squashfs file is not supported yet.
{*}Failed to load 'hello.txt'
1
=> load host 0 1000 count.txt 12345 1ff; crc32 1000 $filesize; echo $?
Error: reading at a specific offset in a squashfs file is not supported yet.
{*}Failed to load 'count.txt'
crc32 for 00001000 ... 0000100c ==> f32b9170
0
=> load host 0 1000 folder; echo $?
Unable to recover entry's size.
{*}Failed to load 'folder'
1
=> load host 0 1000 folder/../hello.txt; echo $?
** Cannot find directory. **
{*}Failed to load 'folder/../hello.txt'
1
=> load host 0 1000 ./hello.txt; echo $?
** Cannot find directory. **
{*}Failed to load './hello.txt'
1
=> load host 0 1000 hello.txt/; echo $?
** Cannot find directory. **
{*}Failed to load 'hello.txt/'
1
=> load host 0 1000 hello.txt/x; echo $?
** Cannot find directory. **
{*}Failed to load 'hello.txt/x'
1
=> load host 0 1000 absent/x; echo $?
** Cannot find directory. **
{*}Failed to load 'absent/x'
1
=> load host 0 1000 ''; echo $?
File not found.
{*}Failed to load ''
1
=> size host 0 count.txt; printenv filesize; echo $?
filesize=552de
0
=> size host 0 absent; printenv filesize; echo $?
File not found.
filesize=552de
0
=> size host 0 folder; echo $?
Unable to recover entry's size.
1
=> ls host 0 absent; echo $?
** Cannot find directory. **
1
=> ls host 0 hello.txt; echo $?
** Cannot find directory. **
1
=> cat host 0 hello.txt; echo $?
hello, board
0
=> cat host 0 absent; echo $?
File not found.
{*}File does not exist: ifname=host dev=0 file=absent
1
=> cat host 0 folder; echo $?
Unable to recover entry's size.
{*}File does not exist: ifname=host dev=0 file=folder
1
=> xxd host 0 hello.txt; echo $?
00000000: 68 65 6c 6c 6f 2c 20 62 6f 61 72 64 0a           hello, board.
0
=> fstype host 0; echo $?
squashfs
0
=> load host 0 1000 folder/; echo $?
File not found.
{*}Failed to load 'folder/'
1
=> ls host 0 .; echo $?
** Cannot find directory. **
1
