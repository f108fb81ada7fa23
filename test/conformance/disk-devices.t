=== host bind and info
=> host info; echo $?
dev       blocks  blksz label           path
0
=> host dev; echo $?
No current host device
1
=> host bind fat fat.img; echo $?
0
=> host bind -r ext ext4.img; echo $?
0
=> host bind big mbr.img 512; echo $?
0
=> host info; echo $?
dev       blocks  blksz label           path
  0        32768    512 fat             fat.img
  1        32768    512 ext             ext4.img
  2        81920    512 big             mbr.img
0
=> host info ext; echo $?
dev       blocks  blksz label           path
  1        32768    512 ext             ext4.img
0
=> host info 2; echo $?
dev       blocks  blksz label           path
  2        81920    512 big             mbr.img
0
=> host info none; echo $?
No such device 'none'
1
=> host dev ext; echo $?
0
=> host dev; echo $?
Current host device: 1: ext
0
=> host dev 0; echo $?
0
=> host dev; echo $?
Current host device: 0: fat
0
=> host dev none; echo $?
No such device 'none'
1
=> host unbind fat; echo $?
0
=> host unbind fat; echo $?
No such device 'fat'
1
=> host unbind 2; echo $?
0
=> host bind again fat.img; echo $?
0
=> host bind ext mbr.img; echo $?
0
=> host info; echo $?
dev       blocks  blksz label           path
  2        32768    512 again           fat.img
  3        81920    512 ext             mbr.img
0

=== host bind errors
=> host bind; echo $?
{...}
Usage:
{...}
=> host bind x; echo $?
{...}
Usage:
{...}
=> host bind -r x; echo $?
{...}
Usage:
{...}
=> host bind x absent.img; echo $?
Failed to access host backing file 'absent.img', trying read-only
- still failed
Cannot create device / bind file
1
=> host bind x hello.txt; echo $?
The size of host backing file 'hello.txt' is not multiple of the device block size
Cannot create device / bind file
1
=> host bind x fat.img 100; echo $?
blksz must be >= 512 and power of 2
1
=> host bind x fat.img 1000; echo $?
blksz must be >= 512 and power of 2
1
=> host bind x fat.img 512 more; echo $?
{...}
Usage:
{...}
=> host info; echo $?
dev       blocks  blksz label           path
0
=> host unbind; echo $?
{...}
Usage:
{...}
=> host nothing; echo $?
{...}
Usage:
{...}
=> host; echo $?
{...}
Usage:
{...}

=== a host label is not its number
=> host bind 3 fat.img; echo $?
0
=> host info; echo $?
dev       blocks  blksz label           path
  0        32768    512 3               fat.img
0
=> ls host 3; echo $?
** Bad device specification host 3 **
Couldn't find partition host 3
1
=> fstype host 0; echo $?
fat
0
=> host unbind 3; echo $?
0
=> ls host 0; echo $?
** Bad device specification host 0 **
Couldn't find partition host 0
1

=== host file commands
=> host size hostfs - hello.txt; echo $filesize; echo $?
d
0
=> host load hostfs - 1000 hello.txt; echo $?
13 bytes read in {*}
0
=> host save hostfs - 1000 part.txt 5; echo $?
5 bytes written in {*}
0
=> host save hostfs - 1007 part.txt 5 5; echo $?
5 bytes written in {*}
0
$ cat part.txt; echo
helloboard
=> host load hostfs - 1000 absent; echo $?
{*}Failed to load 'absent'
1
=> host size hostfs - absent; echo $?
1
=> host ls hostfs - absent; echo $?
1
=> host ls mmc 0:1 overlays; echo $?
1
=> host load mmc 0:1 1000 hello.txt; echo $?
{*}Can't set block device
1
=> host save hostfs - 1000 absent/file 5; echo $?
** Unable to write file absent/file **
{*}** Unable to write file absent/file **
1
=> host ls; echo $?
{...}
Usage:
{...}
=> host load; echo $?
{...}
Usage:
{...}
=> host size hostfs -; echo $?
{...}
Usage:
{...}
=> host save hostfs - 1000 x; echo $?
{...}
Usage:
{...}

=== mmc devices
=> mmc list; echo $?
mmc0: 0 (SD)
0
=> mmc info; echo $?
Device: mmc0
Manufacturer ID: 0
OEM: 0
Name: Bus Speed: 1000000
Mode: MMC legacy
Rd Block Len: 512
SD version 3.0
High Capacity: Yes
Capacity: 40 MiB
Bus Width: 1-bit
Erase Group Size: 512 Bytes
0
=> mmc list; echo $?
mmc0: 0 (SD)
0
=> mmcinfo; echo $?
Device: mmc0
Manufacturer ID: 0
OEM: 0
Name: Bus Speed: 1000000
Mode: MMC legacy
Rd Block Len: 512
SD version 3.0
High Capacity: Yes
Capacity: 40 MiB
Bus Width: 1-bit
Erase Group Size: 512 Bytes
0
=> mmc dev; echo $?
switch to partitions #0, OK
mmc0 is current device
0
=> mmc dev 0 0; echo $?
switch to partitions #0, OK
mmc0 is current device
0
=> mmc dev 0 1; echo $?
switch to partitions #1, ERROR
1
=> mmc dev 0 8; echo $?
#part_num shouldn't be larger than 7
1
=> mmc dev 1; echo $?
MMC Device 1 not found
no mmc device at slot 1
1
=> mmc dev 10; echo $?
MMC Device 10 not found
no mmc device at slot a
1
=> mmc dev x; echo $?
Invalid device number 'x'
{...}
Usage:
{...}
=> mmc dev 0 x; echo $?
Invalid part number 'x'
{...}
Usage:
{...}
=> mmc dev 0 0 0; echo $?
switch to partitions #0, OK
mmc0 is current device
0
=> mmc rescan; echo $?
0
=> mmc rescan 0; echo $?
{...}
Usage:
{...}
=> mmc part; echo $?

Partition Map for mmc device 0  --   Partition Type: EFI

Part	Start LBA	End LBA		Name
	Attributes
	Type GUID
	Partition GUID
  1	0x00000800	0x000087ff	"boot"
	attrs:	0x0000000000000000
	type:	c12a7328-f81f-11d2-ba4b-00a0c93ec93b
		(EFI System Partition)
	guid:	aaaaaaaa-0000-0000-0000-000000000001
  2	0x00008800	0x000107ff	"root"
	attrs:	0x0000000000000000
	type:	0fc63daf-8483-4772-8e79-3d69d8477de4
		(linux)
	guid:	aaaaaaaa-0000-0000-0000-000000000002
  3	0x00010800	0x00010fff	"state"
	attrs:	0x0000000000000000
	type:	0fc63daf-8483-4772-8e79-3d69d8477de4
		(linux)
	guid:	aaaaaaaa-0000-0000-0000-000000000003
0
=> mmc wp; echo $?
It is not an eMMC device
1
=> mmc; echo $?
{...}
Usage:
{...}
=> mmc nothing; echo $?
{...}
Usage:
{...}
=> mmc info 1; echo $?
{...}
Usage:
{...}

=== mmc transfers
=> mw.b 1000 5a 600; echo $?
0
=> mmc write 1000 10800 3; echo $?
MMC write: dev # 0, block # 67584, count 3 ... 3 blocks written: OK
0
=> mmc erase 10801 1; echo $?
MMC erase: dev # 0, block # 67585, count 1 ... 1 blocks erased: OK
0
=> mmc read 2000 10800 3; echo $?
MMC read: dev # 0, block # 67584, count 3 ... 3 blocks read: OK
0
=> md.b 21f8 10; md.b 23f8 10; echo $?
000021f8: 5a 5a 5a 5a 5a 5a 5a 5a 00 00 00 00 00 00 00 00  ZZZZZZZZ........
000023f8: 00 00 00 00 00 00 00 00 5a 5a 5a 5a 5a 5a 5a 5a  ........ZZZZZZZZ
0
=> mmc read 2000 13fff 1; echo $?
MMC read: dev # 0, block # 81919, count 1 ... 1 blocks read: OK
0
=> mmc read 2000 13fff 2; echo $?
MMC read: dev # 0, block # 81919, count 2 ... {*}MMC: block number 0x14001 exceeds max(0x14000)
0 blocks read: ERROR
1
=> mmc read 2000 14000 1; echo $?
MMC read: dev # 0, block # 81920, count 1 ... {*}MMC: block number 0x14001 exceeds max(0x14000)
0 blocks read: ERROR
1
=> mmc write 2000 13fff 2; echo $?
MMC write: dev # 0, block # 81919, count 2 ... MMC: block number 0x14001 exceeds max(0x14000)
0 blocks written: ERROR
1
=> mmc read 2000 0 0; echo $?
MMC read: dev # 0, block # 0, count 0 ... 0 blocks read: OK
0
=> mmc write 2000 0 0; echo $?
MMC write: dev # 0, block # 0, count 0 ... 0 blocks written: OK
0
=> mmc erase 10800 0; echo $?
MMC erase: dev # 0, block # 67584, count 0 ... 0 blocks erased: OK
0
=> mmc erase state; echo $?
MMC erase: dev # 0, block # 67584, count 2048 ... 2048 blocks erased: OK
0
=> mmc erase absent; echo $?
1
=> mmc read 2000 10800 1; md.b 2000 10; echo $?
MMC read: dev # 0, block # 67584, count 1 ... 1 blocks read: OK
00002000: 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00  ................
0
=> mmc read 2000 0; echo $?
{...}
Usage:
{...}
=> mmc write; echo $?
{...}
Usage:
{...}
=> mmc erase; echo $?
{...}
Usage:
{...}
=> mmc read 0x2000 0x0 0x1; echo $?
MMC read: dev # 0, block # 0, count 1 ... 1 blocks read: OK
0

=== read and write
=> mw.b 1000 a5 400; echo $?
0
=> write mmc 0:3 1000 1 2; echo $?
0
=> read mmc 0#state 2000 2 1; md.b 2000 10; echo $?
00002000: a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5  ................
0
=> read mmc 0:0 3000 10801 1; md.b 3000 10; echo $?
00003000: a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5 a5  ................
0
=> read mmc 0 3000 0 1; md.b 3000 10; echo $?
00003000: eb 3c 90 6d 6b 66 73 2e 66 61 74 00 02 04 04 00  .<.mkfs.fat.....
0
=> read mmc 0:3 2000 7ff 1; echo $?
0
=> read mmc 0:3 2000 7ff 2; echo $?
read out of range
1
=> write mmc 0:3 2000 800 1; echo $?
write out of range
1
=> read mmc 0:3 2000 0 0; echo $?
0
=> read mmc 0:0 2000 13fff 2; echo $?
{*}MMC: block number 0x14001 exceeds max(0x14000)
read error
1
=> read mmc 0:9 2000 0 1; echo $?
** Invalid partition 9 **
Couldn't find partition mmc 0:9
1
=> read mmc 0#absent 2000 0 1; echo $?
Could not find "absent" partition
** Bad device specification mmc 0#absent **
** Bad device specification mmc 0#absent **
Couldn't find partition mmc 0#absent
1
=> read mmc 4 2000 0 1; echo $?
** Bad device specification mmc 4 **
Couldn't find partition mmc 4
1
=> read none 0 2000 0 1; echo $?
** Bad device specification none 0 **
Couldn't find partition none 0
1
=> read mmc 0:3 2000 0; echo $?
{...}
Usage:
{...}
=> write mmc; echo $?
{...}
Usage:
{...}

=== naming a place
=> fstype mmc 0; echo $?
fat
0
=> fstype mmc 0:; echo $?
fat
0
=> fstype mmc :2; echo $?
ext4
0
=> fstype mmc 0:auto; echo $?
fat
0
=> fstype mmc 0.0:2; echo $?
ext4
0
=> fstype mmc 0.1:2; echo $?
** Bad device specification mmc 0.1 **
Couldn't find partition mmc 0.1:2
1
=> fstype mmc 0.x:2; echo $?
** Bad HW partition specification mmc x **
** Bad device specification mmc 0.x **
Couldn't find partition mmc 0.x:2
1
=> fstype mmc 0#root; echo $?
ext4
0
=> fstype mmc '#root'; echo $?
ext4
0
=> fstype mmc 0.0#boot; echo $?
fat
0
=> fstype mmc 0#ROOT; echo $?
Could not find "ROOT" partition
** Bad device specification mmc 0#ROOT **
** Bad device specification mmc 0#ROOT **
Couldn't find partition mmc 0#ROOT
1
=> fstype mmc 0#; echo $?
Could not find "" partition
** Bad device specification mmc 0# **
** Bad device specification mmc 0# **
Couldn't find partition mmc 0#
1
=> fstype mmc 3#root; echo $?
** Bad device specification mmc 3#root **
** Bad device specification mmc 3#root **
Couldn't find partition mmc 3#root
1
=> fstype mmc 0:0; echo $?
1
=> fstype mmc 0:3; echo $?
1
=> fstype mmc 0:a; echo $?
** Invalid partition 10 **
Couldn't find partition mmc 0:a
1
=> fstype mmc 0:x; echo $?
** Bad partition specification mmc 0:x **
Couldn't find partition mmc 0:x
1
=> fstype mmc 0:0x2; echo $?
ext4
0
=> fstype mmc x; echo $?
** Bad device specification mmc x **
** Bad device specification mmc x **
Couldn't find partition mmc x
1
=> fstype mmc 1; echo $?
** Bad device specification mmc 1 **
Couldn't find partition mmc 1
1
=> fstype usb 0; echo $?
** Bad device specification usb 0 **
Couldn't find partition usb 0
1
=> fstype none 0; echo $?
** Bad device specification none 0 **
Couldn't find partition none 0
1
=> fstype hostfs -; echo $?
sandbox
0
=> fstype mmc -; echo $?
** No device specified **
Couldn't find partition mmc -
1
=> ls mmc; echo $?
** No device specified **
Couldn't find partition mmc <NULL>
1
=> setenv bootdevice 0:2; echo $?
0
=> fstype mmc -; echo $?
ext4
0
=> fstype mmc ''; echo $?
ext4
0
=> ls mmc; echo $?
            ./
            ../
            lost+found/
            boot/
   348894   count.txt
       13   hello.txt

2 file(s), 4 dir(s)

0
=> setenv bootdevice 0#boot; echo $?
0
=> fstype mmc -; echo $?
** Bad device specification mmc 0#boot **
** Bad device specification mmc 0#boot **
Couldn't find partition mmc -
1

=== places on other tables
=> host bind 0 mbr.img; host bind 1 fat.img; echo $?
0
=> fstype host 0; echo $?
fat
0
=> fstype host 0:2; echo $?
1
=> fstype host 0:3; echo $?
** Invalid partition 3 **
Couldn't find partition host 0:3
1
=> fstype host 0:5; echo $?
ext4
0
=> fstype host 0:6; echo $?
** Invalid partition 6 **
Couldn't find partition host 0:6
1
=> fstype host 0:auto; echo $?
fat
0
=> fstype host 0#xxa5; echo $?
ext4
0
=> fstype host 1; echo $?
fat
0
=> fstype host 1:0; echo $?
fat
0
=> fstype host 1:1; echo $?
** No partition table - host 1 **
Couldn't find partition host 1:1
1
=> fstype host 1:auto; echo $?
fat
0
=> fstype host 1#boot; echo $?
Could not find "boot" partition
** Bad device specification host 1#boot **
** Bad device specification host 1#boot **
Couldn't find partition host 1#boot
1
