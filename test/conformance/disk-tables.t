=== part queries
=> part uuid mmc 0; echo $?
aaaaaaaa-0000-0000-0000-000000000001
0
=> part uuid mmc 0:3; echo $?
aaaaaaaa-0000-0000-0000-000000000003
0
=> part uuid mmc 0:0; echo $?
** Bad partition specification mmc 0:0 **
1
=> part uuid mmc 0:4; echo $?
** Invalid partition 4 **
1
=> part uuid mmc 0#root; echo $?
** Bad device specification mmc 0#root **
** Bad device specification mmc 0#root **
1
=> part uuid mmc 1:1; echo $?
** Bad device specification mmc 1 **
1
=> part type mmc 0:1; echo $?
c12a7328-f81f-11d2-ba4b-00a0c93ec93b
0
=> part type mmc 0:2 t; echo $t; echo $?
0fc63daf-8483-4772-8e79-3d69d8477de4
0
=> part type mmc 0:9; echo $?
** Invalid partition 9 **
1
=> part start mmc 0 root; echo $?
8800
0
=> part start mmc 0 0x2; echo $?
8800
0
=> part start mmc 0 9; echo $?
1
=> part start mmc 0 0; echo $?
1
=> part start mmc 0 absent; echo $?
1
=> part start mmc 1 1; echo $?
1
=> part start mmc x 1; echo $?
** Bad device specification mmc x **
1
=> part start mmc 0:1 1; echo $?
** Bad device specification mmc 0:1 **
1
=> part size mmc 0 1; echo $?
8000
0
=> part size mmc 0 aaaaaaaa-0000-0000-0000-000000000003; echo $?
800
0
=> part number mmc 0 state; echo $?
0x3
0
=> part number mmc 0 2; echo $?
0x2
0
=> part number mmc 0 AAAAAAAA-0000-0000-0000-000000000002; echo $?
0x2
0
=> part number mmc 0 absent n; echo $n; echo $?

0
=> part name mmc 0 2; echo $?
root
0
=> part name mmc 0 root; echo $?
root
0
=> part name mmc 0 3 n; echo $n; echo $?
state
0
=> part name mmc 0 7; echo $?
1
=> part list mmc 1; echo $?
1
=> part list mmc 0:1; echo $?
** Bad device specification mmc 0:1 **
1
=> part list none 0; echo $?
1
=> part list mmc 0 -bootable; echo $?
{...}
Usage:
{...}
=> part list mmc 0 -other v; echo $?
Unknown option -other
{...}
Usage:
{...}
=> part list mmc 0 a b; echo $?
{...}
Usage:
{...}
=> part list mmc; echo $?
{...}
Usage:
{...}
=> part uuid mmc; echo $?
{...}
Usage:
{...}
=> part start mmc 0; echo $?
{...}
Usage:
{...}
=> part; echo $?
{...}
Usage:
{...}
=> part li mmc 0; echo $?
{...}
Usage:
{...}

=== part on a DOS table
=> host bind 0 mbr.img; echo $?
0
=> part list host 0 v; echo $v; echo $?
1 2 5
0
=> part list host 0 -bootable v; echo $v; echo $?
1
0
=> part type host 0:1; echo $?

0
=> part type host 0:5 t; echo $t; echo $?

0
=> part uuid host 0:2; echo $?
1234abcd-02
0
=> part start host 0 5; echo $?
9000
0
=> part size host 0 2; echo $?
a000
0
=> part name host 0 5; echo $?
xxa5
0
=> part number host 0 xxa5; echo $?
0x5
0
=> part number host 0 1234abcd-05; echo $?
1
=> gpt read host 0; echo $?
Partition 1:
Start 1MiB, size 16MiB
Block size 512, name xxa1
Type U-Boot, bootable 1
UUID 1234abcd-01
Type GUID

Partition 2:
Start 17MiB, size 20MiB
Block size 512, name xxa2
Type U-Boot, bootable 0
UUID 1234abcd-02
Type GUID

Partition 3:
Start 18MiB, size 16MiB
Block size 512, name xxa5
Type U-Boot, bootable 0
UUID 1234abcd-05
Type GUID

success!
0
=> gpt guid host 0; echo $?
error!
1
=> gpt enumerate host 0; echo $gpt_partition_list; echo $?
success!
xxa1 xxa2 xxa5
0
=> gpt verify host 0; echo $?
No partition list provided - only basic check
Verify GPT: error!
1

=== part without a table
=> host bind 0 ext4.img; host bind 1 fat.img; echo $?
0
=> part list host 0; echo $?
## Unknown partition table type 0
0
=> part list host 1; echo $?
## Unknown partition table type 0
0
=> setenv v old; part list host 0 v; echo $v; echo $?

0
=> part uuid host 0; echo $?
** No partition table - host 0 **
1
=> part uuid host 0:1; echo $?
** No partition table - host 0 **
1
=> part start host 0 1; echo $?
1
=> gpt read host 0; echo $?
** No valid partitions found **
error!
1
=> gpt guid host 0; echo $?
error!
1
=> gpt enumerate host 0; echo $?
success!
0
=> gpt repair host 0; echo $?
Repairing GPT: error!
1
=> gpt rename host 0 1 x; echo $?
error!
1
=> mbr verify host 0 size=1M,id=1; echo $?
MBR: verify bad MBR sector signature 0x0000
error!
1

=== part set
=> part set mmc 0 dos; echo $?

Partition Map for mmc device 0  --   Partition Type: DOS

Part	Start Sector	Num Sectors	UUID		Type
  1	1         	81919     	00000000-01	ee
0
=> part uuid mmc 0:1; echo $?
00000000-01
0
=> part set mmc 0 EFI; echo $?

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
=> part set mmc 0 none; echo $?
Unknown partition type 'none'
1
=> part set mmc 1 dos; echo $?
** Bad device specification mmc 1 **
1
=> part set mmc 0; echo $?
{...}
Usage:
{...}

=== gpt queries
=> gpt guid mmc 0; echo $?
aaaaaaaa-0000-0000-0000-000000000000
success!
0
=> gpt guid mmc 0 g; echo $g; echo $?
success!
aaaaaaaa-0000-0000-0000-000000000000
0
=> gpt read mmc 0; echo $?
Partition 1:
Start 1MiB, size 16MiB
Block size 512, name boot
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000001
Type GUID c12a7328-f81f-11d2-ba4b-00a0c93ec93b

Partition 2:
Start 17MiB, size 16MiB
Block size 512, name root
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000002
Type GUID 0fc63daf-8483-4772-8e79-3d69d8477de4

Partition 3:
Start 33MiB, size 1MiB
Block size 512, name state
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000003
Type GUID 0fc63daf-8483-4772-8e79-3d69d8477de4

success!
0
=> gpt read mmc 0 layout; printenv layout; echo $?
success!
layout=uuid_disk=aaaaaaaa-0000-0000-0000-000000000000;name=boot,start=0x100000,size=0x1000000,type=c12a7328-f81f-11d2-ba4b-00a0c93ec93b,uuid=aaaaaaaa-0000-0000-0000-000000000001;name=root,start=0x1100000,size=0x1000000,type=0fc63daf-8483-4772-8e79-3d69d8477de4,uuid=aaaaaaaa-0000-0000-0000-000000000002;name=state,start=0x2100000,size=0x100000,type=0fc63daf-8483-4772-8e79-3d69d8477de4,uuid=aaaaaaaa-0000-0000-0000-000000000003;
0
=> gpt verify mmc 0; echo $?
No partition list provided - only basic check
Verify GPT: success!
0
=> gpt verify mmc 0 $layout; echo $?
Verify GPT: success!
0
=> gpt verify mmc 0 'name=boot,size=16M'; echo $?
Verify GPT: success!
0
=> gpt verify mmc 0 'name=boot,size=16M;name=root,size=15M;name=state,size=1M'; echo $?
{*}Partition root size: 32768 does not match 30720!
Verify GPT: error!
1
=> gpt verify mmc 0 'name=boot,size=16M;name=other,size=16M;name=state,size=1M'; echo $?
{*}Partition name: root does not match other!
Verify GPT: error!
1
=> gpt verify mmc 0 'name=boot,start=2M,size=16M;name=root,size=16M;name=state,size=1M'; echo $?
{*}Partition boot start: 2048 does not match 4096!
Verify GPT: error!
1
=> gpt verify mmc 0 'name=boot,size=16M;name=root,size=16M;name=state,size=-'; echo $?
Verify GPT: success!
0
=> gpt verify mmc 0 'name=boot,size=16M;name=root,size=16M;name=state,size=1M;name=more,size=1M'; echo $?
{*}Partition name:  does not match more!
Verify GPT: error!
1
=> gpt verify mmc 0 'name=boot'; echo $?
Partition list incomplete
Verify GPT: error!
1
=> gpt setenv mmc 0 root; printenv gpt_partition_addr gpt_partition_size gpt_partition_name gpt_partition_entry gpt_partition_bootable; echo $?
success!
gpt_partition_addr=8800
gpt_partition_size=8000
gpt_partition_name=root
gpt_partition_entry=2
gpt_partition_bootable=0
0
=> gpt setenv mmc 0 boot; printenv gpt_partition_bootable; echo $?
success!
gpt_partition_bootable=0
0
=> gpt setenv mmc 0 absent; echo $?
error!
1
=> gpt guid mmc 1; echo $?
do_gpt: mmc dev 1 NOT available
1
=> gpt guid mmc x; echo $?
'x' is not a number
{...}
Usage:
{...}
=> gpt guid none 0; echo $?
do_gpt: none dev 0 NOT available
1
=> gpt nothing mmc 0; echo $?
{...}
Usage:
{...}
=> gpt guid mmc; echo $?
{...}
Usage:
{...}

=== gpt edits
=> gpt rename mmc 0 3 data; echo $?
new partition table with 3 partitions is:
Partition 1:
Start 1MiB, size 16MiB
Block size 512, name boot
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000001
Type GUID c12a7328-f81f-11d2-ba4b-00a0c93ec93b

Partition 2:
Start 17MiB, size 16MiB
Block size 512, name root
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000002
Type GUID 0fc63daf-8483-4772-8e79-3d69d8477de4

Partition 3:
Start 33MiB, size 1MiB
Block size 512, name data
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000003
Type GUID 0fc63daf-8483-4772-8e79-3d69d8477de4

success!
0
=> gpt rename mmc 0 4 data; echo $?
Illegal partition number 4
error!
1
=> gpt rename mmc 0 0 data; echo $?
error!
1
=> gpt rename mmc 0 root data; echo $?
error!
1
=> gpt rename mmc 0 3 a-name-that-has-more-than-thirty-two-characters; echo $?
Names longer than 31 characters are truncated.
error!
1
=> gpt swap mmc 0 boot root; echo $?
new partition table with 3 partitions is:
Partition 1:
Start 1MiB, size 16MiB
Block size 512, name root
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000001
Type GUID c12a7328-f81f-11d2-ba4b-00a0c93ec93b

Partition 2:
Start 17MiB, size 16MiB
Block size 512, name boot
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000002
Type GUID 0fc63daf-8483-4772-8e79-3d69d8477de4

Partition 3:
Start 33MiB, size 1MiB
Block size 512, name data
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000003
Type GUID 0fc63daf-8483-4772-8e79-3d69d8477de4

success!
0
=> gpt swap mmc 0 boot absent; echo $?
Cannot swap partition names except in pairs.
error!
1
=> gpt swap mmc 0 boot boot; echo $?
Cannot swap partition names except in pairs.
error!
1
=> gpt transpose mmc 0 1 3; echo $?
new partition table with 3 partitions is:
Partition 1:
Start 33MiB, size 1MiB
Block size 512, name data
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000003
Type GUID 0fc63daf-8483-4772-8e79-3d69d8477de4

Partition 2:
Start 17MiB, size 16MiB
Block size 512, name boot
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000002
Type GUID 0fc63daf-8483-4772-8e79-3d69d8477de4

Partition 3:
Start 1MiB, size 16MiB
Block size 512, name root
Type U-Boot, bootable 0
UUID aaaaaaaa-0000-0000-0000-000000000001
Type GUID c12a7328-f81f-11d2-ba4b-00a0c93ec93b

success!
0
=> gpt transpose mmc 0 1 9; echo $?
Illegal partition number 9
error!
1
=> gpt transpose mmc 0 0 1; echo $?
Illegal partition number 0
error!
1
=> gpt set-bootable mmc 0 boot,data; echo $?
success!
0
=> gpt set-bootable mmc 0 boot,absent; echo $?
Warning: No partition matching 'absent' found
success!
0
=> part list mmc 0; echo $?

Partition Map for mmc device 0  --   Partition Type: EFI

Part	Start LBA	End LBA		Name
	Attributes
	Type GUID
	Partition GUID
  1	0x00010800	0x00010fff	"data"
	attrs:	0x0000000000000000
	type:	0fc63daf-8483-4772-8e79-3d69d8477de4
		(linux)
	guid:	aaaaaaaa-0000-0000-0000-000000000003
  2	0x00008800	0x000107ff	"boot"
	attrs:	0x0000000000000004
	type:	0fc63daf-8483-4772-8e79-3d69d8477de4
		(linux)
	guid:	aaaaaaaa-0000-0000-0000-000000000002
  3	0x00000800	0x000087ff	"root"
	attrs:	0x0000000000000000
	type:	c12a7328-f81f-11d2-ba4b-00a0c93ec93b
		(EFI System Partition)
	guid:	aaaaaaaa-0000-0000-0000-000000000001
0
$ sgdisk -v mmc0.img | grep -c 'No problems'; { head -c 17K mmc0.img; tail -c 17K mmc0.img; } | md5sum
1
b63881727100ecce3a72250039d65c0e  -

=== gpt write
=> setenv id bbbbbbbb-0000-0000-0000-00000000000; echo $?
0
=> gpt write mmc 0 "uuid_disk=${id}0;name=a,size=1M,uuid=${id}1,bootable;name=b,start=4M,size=0x1000,uuid=${id}2,type=linux;name=c,size=2MiB,uuid=${id}3,type=u-boot-env;name=rest,size=-,uuid=${id}4,type=${id}5"; echo $?
Writing GPT: success!
0
=> part list mmc 0; echo $?

Partition Map for mmc device 0  --   Partition Type: EFI

Part	Start LBA	End LBA		Name
	Attributes
	Type GUID
	Partition GUID
  1	0x00000022	0x00000821	"a"
	attrs:	0x0000000000000004
	type:	ebd0a0a2-b9e5-4433-87c0-68b6b72699c7
		(data)
	guid:	bbbbbbbb-0000-0000-0000-000000000001
  2	0x00002000	0x00002007	"b"
	attrs:	0x0000000000000000
	type:	0fc63daf-8483-4772-8e79-3d69d8477de4
		(linux)
	guid:	bbbbbbbb-0000-0000-0000-000000000002
  3	0x00002008	0x00003007	"c"
	attrs:	0x0000000000000000
	type:	3de21764-95bd-54bd-a5c3-4abe786f38a8
		(u-boot-env)
	guid:	bbbbbbbb-0000-0000-0000-000000000003
  4	0x00003008	0x00013fde	"rest"
	attrs:	0x0000000000000000
	type:	bbbbbbbb-0000-0000-0000-000000000005
		(bbbbbbbb-0000-0000-0000-000000000005)
	guid:	bbbbbbbb-0000-0000-0000-000000000004
0
$ sgdisk -v mmc0.img | grep -c 'No problems'; { head -c 17K mmc0.img; tail -c 17K mmc0.img; } | md5sum
1
7e107f4809fb27d56717b833173b4ed8  -
=> gpt write mmc 0 'name=a,size=1M,uuid=${fresh};name=b,size=0'; test -n $fresh; echo $?
Writing GPT: success!
0
=> part size mmc 0 b; echo $?
137bd
0
=> gpt write mmc 0 'name=a,size=1000;name=b,size=1K'; part start mmc 0 b; echo $?
Writing GPT: success!
23
0

=== gpt write errors
=> gpt write mmc 0; echo $?
{...}
Usage:
{...}
=> gpt write mmc 0 ''; echo $?
Writing GPT: Partition list incomplete
error!
1
=> gpt write mmc 0 'name=a'; echo $?
Writing GPT: Partition list incomplete
error!
1
=> gpt write mmc 0 'size=1M'; echo $?
Writing GPT: Partition list incomplete
error!
1
=> gpt write mmc 0 'uuid_disk=aaaaaaaa-0000-0000-0000-000000000000'; echo $?
Writing GPT: Error: is the partitions string NULL-terminated?
error!
1
=> gpt write mmc 0 'uuid_disk=aaaaaaaa-0000-0000-0000-000000000000;'; echo $?
Writing GPT: Partition list incomplete
error!
1
=> gpt write mmc 0 'name=a,size=1G'; echo $?
Writing GPT: error!
1
=> gpt write mmc 0 'name=a,start=0x200,size=1M'; echo $?
Writing GPT: error!
1
=> gpt write mmc 0 'name=a,size=1M,uuid=bad'; echo $?
Writing GPT: error!
1
=> gpt write mmc 0 'name=a,size=1M,type=bad'; echo $?
Writing GPT: error!
1
=> gpt write mmc 0 'uuid_disk=bad;name=a,size=1M'; echo $?
Writing GPT: error!
1
=> gpt enumerate mmc 0; echo $gpt_partition_list; echo $?
success!
boot root state
0
=> gpt write mmc 0 'name=a,start=1M,size=2M;name=b,start=2M,size=1M'; echo $?
Writing GPT: success!
0
=> gpt write mmc 0 'name=a,size=-;name=b,size=1M'; echo $?
Writing GPT: success!
0

=== a bad primary GPT
$ cp mmc0.img good.img; printf x | dd of=mmc0.img bs=1 seek=570 conv=notrunc status=none
=> part start mmc 0 root; echo $?
8800
0
=> fstype mmc 0:2; echo $?
ext4
0
=> gpt verify mmc 0; echo $?
No partition list provided - only basic check
Verify GPT: error!
1
=> gpt repair mmc 0; echo $?
Repairing GPT: success!
0
=> gpt verify mmc 0; echo $?
No partition list provided - only basic check
Verify GPT: success!
0
$ cmp mmc0.img good.img

=== a bad backup GPT
$ cp mmc0.img good.img; dd if=/dev/zero of=mmc0.img seek=81919 count=1 conv=notrunc status=none
=> fstype mmc 0:2; echo $?
ext4
0
=> gpt verify mmc 0; echo $?
No partition list provided - only basic check
Verify GPT: error!
1
=> gpt repair mmc 0; echo $?
Repairing GPT: success!
0
$ cmp mmc0.img good.img

=== two bad GPTs
$ for block in 2 81887; do dd if=/dev/zero of=mmc0.img seek=$block count=1 conv=notrunc status=none; done
=> part list mmc 0; echo $?

Partition Map for mmc device 0  --   Partition Type: EFI

0
=> ls mmc 0; echo $?
** Invalid partition 1 **
Couldn't find partition mmc 0
1
=> gpt verify mmc 0; echo $?
No partition list provided - only basic check
Verify GPT: error!
1
=> gpt repair mmc 0; echo $?
Repairing GPT: error!
1
=> gpt read mmc 0; echo $?
** No valid partitions found **
error!
1

=== mbr write
$ truncate -s 64M blank.img
=> host bind 0 blank.img; echo $?
0
=> setenv mbr_parts 'uuid_disk=0x11223344;name=a,start=1M,size=4M,bootable,id=0x0e;size=4M,id=0x83;size=4M,id=0x83;size=-,id=0x05;size=-,id=0x83;size=4M,id=0x82;size=2M,id=0x83'; echo $?
0
=> mbr write host 0; echo $?
MBR: write success!
0
=> part list host 0; echo $?

Partition Map for host device 0  --   Partition Type: DOS

Part	Start Sector	Num Sectors	UUID		Type
  1	2048      	8192      	11223344-01	0e Boot
  2	10240     	8192      	11223344-02	83
  3	18432     	8192      	11223344-03	83
  4	26624     	104448    	11223344-04	05 Extd
  5	28672     	86016     	11223344-05	83
  6	116736    	8192      	11223344-06	82
  7	126976    	4096      	11223344-07	83
0
=> mbr verify host 0; echo $?
MBR: verify success!
0
=> mbr verify host 0 'start=1M,size=4M,id=0x0e'; echo $?
MBR: verify success!
0
=> mbr verify host 0 'start=1M,size=5M,id=0x0e'; echo $?
MBR: verify error!
1
=> mbr verify host 0 'start=1M,size=4M,id=0x83'; echo $?
MBR: verify error!
1
=> mbr write host 0 'size=1M,id=0x83;size=-,id=0x0c'; echo $?
MBR: write success!
0
=> part list host 0; echo $?

Partition Map for host device 0  --   Partition Type: DOS

Part	Start Sector	Num Sectors	UUID		Type
  1	2048      	2048      	00000000-01	83
  2	4096      	126976    	00000000-02	0c
0

=== mbr errors
=> mbr write mmc 0; echo $?
MBR: write MBR: failed to setup partitions from "<NULL>"
error!
1
=> mbr verify mmc 0; echo $?
MBR: verify MBR: failed to setup partitions from "<NULL>"
error!
1
=> mbr write mmc 0 'size=1M'; echo $?
MBR: write MBR: failed to setup partitions from "size=1M"
error!
1
=> mbr write mmc 0 'id=1'; echo $?
MBR: write MBR: failed to setup partitions from "id=1"
error!
1
=> mbr write mmc 1 'size=1M,id=1'; echo $?
do_mbr: mmc dev 1 NOT available
1
=> mbr write mmc x 'size=1M,id=1'; echo $?
'x' is not a number
{...}
Usage:
{...}
=> mbr other mmc 0; echo $?
{...}
Usage:
{...}
=> mbr write mmc; echo $?
{...}
Usage:
{...}
=> mbr write mmc 0 'size=1G,id=1'; echo $?
MBR: write success!
0
