=== every subcommand needs a menu
=> cedit run; echo $?
No expo loaded
1
=> cedit read_env; cedit read_cmos; cedit write_cmos; cedit write_fdt hostfs - out.dtb
No expo loaded
No expo loaded
No expo loaded
No expo loaded

=== a file that cannot be loaded keeps the menu
=> cedit load hostfs - setup.dtb; setenv c.fan-speed 12; setenv c.boot-from 22; cedit read_env
=> cedit load hostfs - missing.dtb; echo $?
File not found
1
=> cedit load mmc 7 setup.dtb; echo $?
** Bad device specification mmc 7 **
Couldn't find partition mmc 7
File not found
1
=> cedit load hostfs - hello.txt; echo $?
{...}
Cannot create oftree
1
=> cedit load hostfs - linux.dtb; echo $?
{...}
Failed to build expo: -22: Invalid argument
1
=> cedit write_env -v
c.fan-speed=12
c.fan-speed-str=Normal
c.fan-speed-value=3
c.boot-from=22
c.boot-from-str=SD card
c.boot-from-value=1
c.host-name=

=== a menu's variable must be set and a textline's need not
=> cedit load hostfs - setup.dtb
=> cedit read_env -v; echo $?
c.fan-speed=0
Failed to read settings from environment: -2: No such file or directory
1
=> setenv c.fan-speed 0xd; setenv c.boot-from 22zz; cedit read_env -v; echo $?
c.fan-speed=13
c.boot-from=22
c.host-name=
0
=> setenv c.host-name 0123456789abcdefghijk; cedit read_env; echo $?
Failed to read settings from environment: -28: No space left on device
1

=== the value is shown and not set
=> cedit load hostfs - setup.dtb; setenv c.fan-speed 12; setenv c.boot-from 22; cedit read_env; cedit write_env
=> printenv c.fan-speed-str c.fan-speed-value
c.fan-speed-str=Normal
## Error: "c.fan-speed-value" not defined

=== a devicetree file must have every setting
$ echo '/dts-v1/; / { cedit-values { fan-speed = <11>; boot-from = <21>; }; };' | dtc -q -O dtb -o in.dtb -
=> cedit load hostfs - setup.dtb
=> cedit read_fdt hostfs - in.dtb; echo $?
Failed to read settings: -2: No such file or directory
1
=> cedit read_fdt hostfs - linux.dtb; echo $?
Failed to read settings: -2: No such file or directory
1
=> cedit read_fdt hostfs - missing.dtb; echo $?
File not found
1

=== settings on a FAT partition
=> cedit load hostfs - setup.dtb; setenv c.fan-speed 12; setenv c.boot-from 22; setenv c.host-name lab7; cedit read_env
=> cedit write_fdt mmc 0:1 saved.dtb; echo $?
0
=> cedit load hostfs - setup.dtb; cedit read_fdt mmc 0:1 saved.dtb; cedit write_env -v
c.fan-speed=12
c.fan-speed-str=Normal
c.fan-speed-value=3
c.boot-from=22
c.boot-from-str=SD card
c.boot-from-value=1
c.host-name=lab7
=> cedit write_fdt mmc 7 saved.dtb; echo $?
** Bad device specification mmc 7 **
Couldn't find partition mmc 7
1

=== an RTC that does not exist
=> cedit load hostfs - setup.dtb
=> cedit write_cmos rtc@99; echo $?
Failed to get RTC device: -19: No such device
1

=== bootmenu without a delay runs entry 0
=> bootmenu 0; echo $?
bootmenu option 0 was not found
0
=> setenv bootmenu_0 broken; bootmenu 0; echo $?
bootmenu option 0 is invalid
0
=> setenv bootmenu_0 'One=echo a=1; false'; setenv bootmenu_1 'Two=echo 2'; setenv bootmenu_default 1
=> setenv bootmenu_delay 0; bootmenu; echo $?
a=1
0

=== bootmenu runs its default entry after the delay
=> setenv bootmenu_0 'One=echo; echo 1'; setenv bootmenu_1 'Two=echo; echo 2'; setenv bootmenu_default 1
=> bootmenu 1
*** U-Boot Boot Menu ***Press UP/DOWN to move, ENTER to select, ESC to quit1. One2. Two0. ExitHit any key to stop autoboot: 1
2

=== bootmenu stops at a malformed entry, and ignores a default past the end
=> setenv bootmenu_0 'One=echo; echo 1'; setenv bootmenu_1 broken; setenv bootmenu_default 5
=> bootmenu 1
Invalid bootmenu entry: broken
active menuitem (5) is outside menu (0..1)
*** U-Boot Boot Menu ***Press UP/DOWN to move, ENTER to select, ESC to quit1. One0. ExitHit any key to stop autoboot: 1
1

=== a word too many is ignored
=> cedit load hostfs - setup.dtb more; echo $?
0

=== a menu without CMOS bits
$ cp setup.dtb a.dtb; fdtput -d a.dtb /scenes/main/boot-from start-bit bit-length
=> cedit load hostfs - a.dtb; setenv c.fan-speed 12; setenv c.boot-from 22; cedit read_env
=> rtc write 40 00; cedit write_cmos -v; echo $?
Failed to write settings to CMOS
1
=> cedit read_cmos -v; echo $?
Failed to read settings from CMOS: -22: Invalid argument
1
=> rtc read 40 1
00000040: 00                                               .

=== a negative value in bits that span two registers
$ cp setup.dtb a.dtb; M=/scenes/main/fan-speed; fdtput -tx a.dtb $M item-value ffffffff 1 2; fdtput -tx a.dtb $M start-bit 206
=> cedit load hostfs - a.dtb; setenv c.fan-speed 11; setenv c.boot-from 21; cedit read_env
=> rtc write 40 0000000000; cedit write_cmos -v; rtc read 40 5
Write 3 bytes from offset 40 to 44
00000040: c0 01 00 00 00                                   .....
=> cedit write_env -v
c.fan-speed=11
c.fan-speed-str=Quiet
c.fan-speed-value=-1
c.boot-from=21
c.boot-from-str=Flash
c.boot-from-value=0
c.host-name=

=== a title falls back on its string
$ cp setup.dtb a.dtb; fdtput a.dtb /scenes/main/fan-speed title-id 99
=> cedit load hostfs - a.dtb; echo $?
0

=== layouts that cannot be built
$ for n in a b c d; do cp setup.dtb $n.dtb; done; fdtput a.dtb /scenes/main title-id 99; fdtput -ts b.dtb /scenes/main/fan-speed type dial
$ fdtput -d c.dtb /scenes/main/host-name max-chars; fdtput -ts d.dtb /scenes/main/fan-speed item-label one
=> cedit load hostfs - a.dtb; echo $?
{*}/scenes/main{*}
Failed to build expo: -7: Argument list too long
1
=> cedit load hostfs - b.dtb; echo $?
{*}/scenes/main/fan-speed{*}
Failed to build expo: -95: Operation not supported on transport endpoint
1
=> cedit load hostfs - c.dtb; echo $?
{*}/scenes/main/host-name{*}
Failed to build expo: -2: No such file or directory
1
=> cedit load hostfs - d.dtb; echo $?
{*}/scenes/main/fan-speed{*}
Failed to build expo: -22: Invalid argument
1
