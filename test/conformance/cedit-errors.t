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
