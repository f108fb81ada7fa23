=== ext4load reads a file, or a part of it
=> ext4load mmc 0:2 1000 hello.txt; echo $? $filesize $fileaddr; md.b 1000 d
13 bytes read in {*}
0 d 1000
00001000: 68 65 6c 6c 6f 2c 20 62 6f 61 72 64 0a           hello, board.
=> mw.b 1000 0 10; ext4load mmc 0:2 1000 hello.txt 5 7; echo $? $filesize; md.b 1000 8
5 bytes read in {*}
0 5
00001000: 62 6f 61 72 64 00 00 00                          board...
=> ext4load mmc 0:2 100000 /boot/kernel; load hostfs - 200000 kernel; cmp.b 100000 200000 $filesize
18893 bytes read in {*}
18893 bytes read in {*}
Total of 18893 byte(s) were the same
=> setenv loadaddr 300000; setenv bootfile count.txt; ext4load mmc 0:2; echo $? $filesize $fileaddr
348894 bytes read in {*}
0 552de 300000

=== ext4load fails, and leaves filesize alone
=> setenv filesize 77; ext4load mmc 0:2 1000 nosuch; echo $? $filesize
{*}Failed to load 'nosuch'
1 77
=> ext4load mmc 0:2 1000 /boot; echo $? $filesize
{*}Failed to load '/boot'
1 77
=> ext4load mmc 0:1 1000 hello.txt; echo $? $filesize
{*}Can't set block device
1 77
=> ext4load mmc 0:3 1000 hello.txt; echo $? $filesize
{*}Can't set block device
1 77
=> ext4load mmc 0:9 1000 hello.txt; echo $? $filesize
** Invalid partition 9 **
Couldn't find partition mmc 0:9
{*}Can't set block device
1 77
=> ext4load mmc 0:2 1000; echo $? $filesize
** No boot file defined **
1 77

=== ext2load reads ext4 too, but not FAT
=> ext2load mmc 0:2 1000 hello.txt; echo $? $filesize; md.b 1000 d
13 bytes read in {*}
0 d
00001000: 68 65 6c 6c 6f 2c 20 62 6f 61 72 64 0a           hello, board.
=> ext2load mmc 0:2 1000 nosuch; echo $?
{*}Failed to load 'nosuch'
1
=> ext2load mmc 0:1 1000 hello.txt; echo $?
{*}Can't set block device
1
