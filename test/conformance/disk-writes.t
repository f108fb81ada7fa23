=== forms that take one filesystem
=> fatls mmc 0:2; echo $?
1
=> ext4ls mmc 0:1; echo $?
1
=> ext2ls mmc 0:2; echo $?
            ./
            ../
            lost+found/
            boot/
   348894   count.txt
       13   hello.txt

2 file(s), 4 dir(s)

0
=> fatsize mmc 0:1 hello.txt; printenv filesize; echo $?
filesize=d
0
=> fatsize mmc 0:2 hello.txt; echo $?
1
=> ext4size mmc 0:2 count.txt; printenv filesize; echo $?
filesize=552de
0
=> ext4size mmc 0:1 count.txt; echo $?
1
=> fatwrite mmc 0:2 1000 x 1; echo $?
1
=> ext4write mmc 0:1 1000 /x 1; echo $?
1
=> fatmkdir mmc 0:2 x; echo $?
1
=> fatrm mmc 0:2 hello.txt; echo $?
1
=> fatls; echo $?
{...}
Usage:
{...}
=> ext4ls; echo $?
{...}
Usage:
{...}
=> sqfsls; echo $?
{...}
Usage:
{...}
=> ls; echo $?
{...}
Usage:
{...}
=> size mmc 0:1; echo $?
{...}
Usage:
{...}
=> save mmc 0:1 1000 x; echo $?
{...}
Usage:
{...}
=> fatwrite mmc 0:1 1000; echo $?
{...}
Usage:
{...}
=> ext4write mmc 0:1 1000 /x; echo $?
{...}
Usage:
{...}
=> cat mmc 0:1; echo $?
{...}
Usage:
{...}
=> cat mmc 0:9 x; echo $?
** Invalid partition 9 **
Couldn't find partition mmc 0:9
1
=> xxd mmc 0:3 x; echo $?
1
=> fstype mmc; echo $?
{...}
Usage:
{...}

=== fatinfo
=> fatinfo mmc 0:1; echo $?
Interface:  mmc
  Device 0: Vendor: Man 000000 Snr 00000000 Rev: 0.0 Prod:
            Type: Removable Hard Disk
            Capacity: 40.0 MB = 0.0 GB (81920 x 512)
Filesystem: FAT16 "BOOT       "
0
=> fatinfo mmc 0; echo $?
Interface:  mmc
  Device 0: Vendor: Man 000000 Snr 00000000 Rev: 0.0 Prod:
            Type: Removable Hard Disk
            Capacity: 40.0 MB = 0.0 GB (81920 x 512)
Filesystem: FAT16 "BOOT       "
0
=> fatinfo mmc 0:2; echo $?

** Unable to use mmc 0:2 for fatinfo **
1
=> fatinfo mmc 0:9; echo $?
** Invalid partition 9 **
1
=> fatinfo mmc 0#boot; echo $?
** Bad device specification mmc 0#boot **
** Bad device specification mmc 0#boot **
1
=> fatinfo mmc; echo $?
** No device specified **
1
=> fatinfo; echo $?
usage: {*}
0
=> host bind 0 fat.img; fatinfo host 0; echo $?
Interface:  host
  Device 0: Vendor: U-Boot Rev: 1.0 Prod: hostfile
            Type: Hard Disk
            Capacity: 16.0 MB = 0.0 GB (32768 x 512)
Filesystem: FAT16 "BOOT       "
0

=== writing to FAT
=> load hostfs - 1000 hello.txt; echo $?
13 bytes read in {*}
0
=> fatwrite mmc 0:1 1000 short; echo $?
{...}
Usage:
{...}
=> fatwrite mmc 0:1 1000 empty 0; echo $?
0 bytes written in {*}
0
=> save mmc 0:1 1000 /new.txt 5; printenv filesize; echo $?
5 bytes written in {*}
filesize=d
0
=> save mmc 0:1 1000 new.txt 5 5; cat mmc 0:1 new.txt; echo $?
5 bytes written in {*}
hellohello0
=> fatwrite mmc 0:1 1007 new.txt 2 1; cat mmc 0:1 new.txt; echo $?
2 bytes written in {*}
hbo0
=> fatwrite mmc 0:1 1000 new.txt 2 10; echo $?
{*}** Unable to write file new.txt **
1
=> fatwrite mmc 0:1 1000 other.txt 2 10; echo $?
{*}** Unable to write file other.txt **
1
=> fatwrite mmc 0:1 1000 COUNT.txt 3; echo $?
3 bytes written in {*}
0
=> fatwrite mmc 0:1 1000 overlays 3; echo $?
{*}** Unable to write file overlays **
1
=> fatwrite mmc 0:1 1000 absent/x 3; echo $?
absent: doesn't exist (-2)
{*}** Unable to write file absent/x **
1
=> fatwrite mmc 0:1 1000 hello.txt/x 3; echo $?
hello.txt: doesn't exist (-20)
{*}** Unable to write file hello.txt/x **
1
=> fatwrite mmc 0:1 1000 'a*b' 3; echo $?
FAT: illegal filename (a*b)
{*}** Unable to write file a*b **
1
=> fatwrite mmc 0:1 1000 / 3; echo $?
{*}** Unable to write file / **
1
=> fatwrite mmc 0:1 1000 dir/ 3; echo $?
3 bytes written in {*}
0
=> load mmc 0:1 1000 empty; printenv filesize; echo $?
0 bytes read in {*}
filesize=0
0
=> cat mmc 0:1 empty; echo $?
0
=> xxd mmc 0:1 empty; echo $?
0
=> ls mmc 0:1; echo $?
       13   hello.txt
        3   count.txt
       23   uEnv.txt
      110   boot.scr
            overlays/
        0   empty
        3   new.txt
        3   dir

7 file(s), 1 dir(s)

0
=> fatwrite mmc 0:1 1000 huge 2000000; echo $?
Error: no space left: 33554432
Error: writing contents
{*}** Unable to write file huge **
1

=== FAT directories
=> mkdir mmc 0:1 a; echo $?
0
=> mkdir mmc 0:1 a; echo $?
a: already exists
{*}** Unable to create a directory "a" **
1
=> fatmkdir mmc 0:1 /a/b/; echo $?
0
=> mkdir mmc 0:1 x/y; echo $?
x: doesn't exist (-2)
{*}** Unable to create a directory "x/y" **
1
=> mkdir mmc 0:1 hello.txt; echo $?
hello.txt: already exists
{*}** Unable to create a directory "hello.txt" **
1
=> mkdir mmc 0:1 /; echo $?
{*}** Unable to create a directory "/" **
1
=> mkdir mmc 0:1 'a?'; echo $?
FAT: illegal filename (a?)
{*}** Unable to create a directory "a?" **
1
=> rm mmc 0:1 a; echo $?
Error: directory is not empty: 3
1
=> rm mmc 0:1 absent; echo $?
{*}absent: doesn't exist (-2)
1
=> rm mmc 0:1 absent/x; echo $?
absent: doesn't exist (-2)
1
=> rm mmc 0:1 /; echo $?
Error: cannot remove root
1
=> fatrm mmc 0:1 a/b; echo $?
0
=> mv mmc 0:1 hello.txt a; echo $?
0
=> mv mmc 0:1 a/hello.txt a/Greeting.text; echo $?
0
=> mv mmc 0:1 uEnv.txt boot.scr; echo $?
0
=> mv mmc 0:1 overlays a; echo $?
0
=> mv mmc 0:1 a a/overlays; echo $?
1
=> mv mmc 0:1 a count.txt; echo $?
1
=> mv mmc 0:1 absent x; echo $?
1
=> mv mmc 0:1 count.txt absent/x; echo $?
1
=> mv mmc 0:1 count.txt count.txt; echo $?
0
=> mv mmc 0:1 / x; echo $?
1
=> ln mmc 0:1 count.txt link; echo $?
{*}** Unable to create link count.txt -> link **
1
=> ls mmc 0:1; echo $?
   348894   count.txt
       23   boot.scr
            a/

2 file(s), 1 dir(s)

0
=> ls mmc 0:1 a; echo $?
            ./
            ../
            overlays/
       13   greeting.text

1 file(s), 3 dir(s)

0
=> mkdir mmc 0:1; echo $?
{...}
Usage:
{...}
=> rm mmc 0:1; echo $?
{...}
Usage:
{...}
=> mv mmc 0:1 a; echo $?
{...}
Usage:
{...}
=> ln mmc 0:1 a; echo $?
{...}
Usage:
{...}

=== writing to ext4
$ mkdir -p t/dir; cp hello.txt t; mke2fs -q -t ext4 -O ^metadata_csum -d t plain.img 4M >/dev/null
=> host bind 0 plain.img; load hostfs - 1000 hello.txt; echo $?
13 bytes read in {*}
0
=> ext4write host 0 1000 /new.txt 5; echo $?
update journal finished
5 bytes written in {*}
0
=> ext4write host 0 1000 /new.txt 6; echo $?
file found, deleting
update journal finished
update journal finished
6 bytes written in {*}
0
=> save host 0 1000 /dir/new.txt 6; echo $?
update journal finished
6 bytes written in {*}
0
=> ext4write host 0 1000 relative 6; echo $?
update journal finished
6 bytes written in {*}
0
=> ext4write host 0 1000 /empty 0; echo $?
update journal finished
0 bytes written in {*}
0
=> load host 0 1000 /empty; echo $?
{*}Failed to load '/empty'
1
=> size host 0 /empty; printenv filesize; echo $?
filesize=0
0
=> cat host 0 /empty; echo $?
{*}File-read failed: ifname=host dev=0 file=/empty
1
=> ext4write host 0 1000 /new.txt 5 5; echo $?
** Cannot support non-zero offset **
{*}** Unable to write file /new.txt **
1
=> ext4write host 0 1000 /absent/x 5; echo $?
Invalid path
** Error ext4fs_write() **
{*}** Unable to write file /absent/x **
1
=> ext4write host 0 1000 /dir 5; echo $?
It is a Directory
** Error ext4fs_write() **
{*}** Unable to write file /dir **
1
=> ext4write host 0 1000 /huge 800000; echo $?
Not enough space on partition !!!
** Error ext4fs_write() **
{*}** Unable to write file /huge **
1
=> ln host 0 /hello.txt /link; echo $?
update journal finished
0
=> ln host 0 new.txt /link; echo $?
file found, deleting
update journal finished
update journal finished
0
=> ln host 0 hello.txt /absent/link; echo $?
Invalid path
{*}** Unable to create link hello.txt -> /absent/link **
1
=> cat host 0 link; echo $?
hello,0
=> ls host 0; echo $?
            ./
            ../
            lost+found/
            dir/
       13   hello.txt
        6   new.txt
        6   relative
        0   empty
    <SYM>   link

5 file(s), 4 dir(s)

0

=== writing to ext2
$ mke2fs -q -t ext2 plain.img 4M >/dev/null
=> host bind 0 plain.img; load hostfs - 1000 hello.txt; echo $?
13 bytes read in {*}
0
=> ext4write host 0 1000 /new.txt 5; echo $?
5 bytes written in {*}
0
=> ext4write host 0 1000 /new.txt 6; echo $?
file found, deleting
6 bytes written in {*}
0
=> ln host 0 new.txt /link; echo $?
0
=> ext2ls host 0; echo $?
            ./
            ../
            lost+found/
        6   new.txt
    <SYM>   link

2 file(s), 3 dir(s)

0

=== what hostfs does not do
=> mkdir hostfs - new; echo $?
{*}** Unable to create a directory "new" **
1
=> rm hostfs - hello.txt; echo $?
1
=> mv hostfs - hello.txt new; echo $?
1
=> ln hostfs - hello.txt new; echo $?
{*}** Unable to create link hello.txt -> new **
1
$ mkdir d d/sub; echo abc >d/file; ln -s file d/link
=> save hostfs - 1000 d 1; echo $?
** Unable to write file d **
{*}** Unable to write file d **
1
=> save hostfs - 1000 d/empty 0; size hostfs - d/empty; printenv filesize; echo $?
0 bytes written in {*}
filesize=0
0
=> load hostfs - 1000 d/empty; echo $?
0 bytes read in {*}
0
=> save hostfs - 1000 d/file 1; size hostfs - d/file; printenv filesize; echo $?
1 bytes written in {*}
filesize=4
0

=== FAT names and times
=> date 010203042020.06
Date: 2020-01-02 (Thursday)    Time:  3:04:06
=> fatwrite mmc 0:1 1000 Mixed.Text 1; fatmkdir mmc 0:1 MyDir; fatwrite mmc 0:1 1000 MLO 1
1 bytes written in {*}
1 bytes written in {*}
=> mv mmc 0:1 count.txt BIG.TXT; mv mmc 0:1 uEnv.txt MyDir/; ls mmc 0:1; ls mmc 0:1 mydir
       13   hello.txt
      110   boot.scr
            overlays/
        1   Mixed.Text
            MyDir/
        1   MLO
   348894   big.txt

5 file(s), 2 dir(s)

            ./
            ../
       23   uenv.txt

1 file(s), 2 dir(s)
$ mdir -i mmc0.img@@1M MLO | grep MLO
MLO~1                1 2020-01-02   3:04  MLO

=== writing to ext4 follows no link
$ mkdir -p t/dir; cp hello.txt t; ln -s dir t/to-dir; ln -s hello.txt t/to-file; ln -s loop t/loop; mke2fs -q -t ext4 -O ^metadata_csum -d t plain.img 4M >/dev/null
=> host bind 0 plain.img
=> save host 0 1000 /to-dir/new 4; echo $?
** Error ext4fs_write() **
{*}** Unable to write file /to-dir/new **
1
=> save host 0 1000 /hello.txt/new 4; echo $?
** Error ext4fs_write() **
{*}** Unable to write file /hello.txt/new **
1
=> save host 0 1000 /to-file 4; cat host 0 hello.txt
file found, deleting
update journal finished
update journal finished
4 bytes written in {*}
hello, board
=> ln host 0 hello.txt /loop; cat host 0 loop
file found, deleting
update journal finished
update journal finished
hello, board
