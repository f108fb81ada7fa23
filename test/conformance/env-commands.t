=== set with odd arguments
=> setenv; echo $?
{...}
Usage:
{...}
=> setenv a; echo $?
0
=> setenv a ''; echo $?; printenv a
0
a=
=> setenv a ' '; printenv a
a=
=> setenv a b  c   'd  e'; printenv a
a=b c d  e
=> setenv -x a 1; echo $?
{...}
Usage:
{...}
=> setenv -f a 2; printenv a
a=2
=> setenv a -f 3; printenv a
a=-f 3
=> setenv 'a b' 1; printenv 'a b'
a b=1
=> setenv '' 1; echo $?
0
=> setenv =a 1; echo $?
## Error: illegal character '=' in variable name "=a"
1
=> env set b 1; env pri b; env e b; echo $?
b=1
{...}
Usage:
{...}

=== print counts what is missing
=> setenv a 1; printenv a no nor; echo $?
a=1
## Error: "no" not defined
## Error: "nor" not defined
2
=> setenv .hidden 1; printenv .hidden; printenv -a .hidden
.hidden=1
.hidden=1
=> env print -z; echo $?
## Error: "-z" not defined
1

=== delete
=> setenv a 1; setenv b 2; env delete a b; echo $?; env exists a; echo $?
0
1
=> env delete never; echo $?
1
=> env delete; echo $?
0
=> env delete -q a; echo $?
{...}
Usage:
{...}
=> setenv serial# 1; env delete serial#; echo $?; env delete -f serial#; echo $?; printenv serial#
## Error: Can't delete "serial#"
1
0
## Error: "serial#" not defined

=== default
=> setenv baudrate 115200; setenv a 1; env default a; echo $?; printenv a
WARNING: 'a' not in imported env, deleting it!
0
## Error: "a" not defined
=> setenv a 1; env default -k a; printenv a
a=1
=> env default; echo $?
{...}
Usage:
{...}
=> env default -a a; echo $?
{...}
Usage:
{...}
=> setenv a 1; env default -k -a; printenv a
## Resetting to default environment
{...}
a=1
=> env default -f -a; printenv a
## Resetting to default environment
## Error: "a" not defined

=== grep options
=> setenv zebra stripes; setenv tiger zebra-eater
=> env grep -n zebra; env grep -v zebra; grepenv -b zebra
zebra=stripes
tiger=zebra-eater
tiger=zebra-eater
zebra=stripes
=> env grep -e '^z.b' 'ater$'
tiger=zebra-eater
zebra=stripes
=> env grep nothing-like-it; echo $?
1
=> env grep -x a; echo $?
{...}
Usage:
{...}
=> env grep -- -eater
tiger=zebra-eater

=== export with a size
=> setenv a 1; setenv b 22; mw.b 1000 ee 40
=> env export -t -s 20 1000 b a; echo $? $filesize; md.b 1000 30
0 20
00001000: 61 3d 31 0a 62 3d 32 32 0a 00 00 00 00 00 00 00  a=1.b=22........
00001010: 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00  ................
00001020: ee ee ee ee ee ee ee ee ee ee ee ee ee ee ee ee  ................
=> env export -b -s 20 1000 a; echo $? $filesize; md.b 1000 10
0 2000
00001000: 61 3d 31 00 00 00 00 00 00 00 00 00 00 00 00 00  a=1.............
=> env export -c -s 20 1000 a; echo $? $filesize; md.b 1000 10
0 2000
00001000: cd bb 29 9a 00 61 3d 31 00 00 00 00 00 00 00 00  ..)..a=1........
=> env export -t 1000 missing; echo $? $filesize
0 1
=> env export -t -b 1000; echo $?
## Error: export: only one of "-b", "-c" or "-t" allowed
1
=> env export; echo $?
{...}
Usage:
{...}
=> env export 1000 a; echo $? $filesize
0 5

=== export escapes
=> setenv a 'x\\y'; printenv a; env export -t 1000 a; md.b 1000 $filesize
a=x\y
00001000: 61 3d 78 5c 5c 79 0a 00                          a=x\\y..
=> env import -t 1000 $filesize; printenv a
a=x\y

=== import without a size or a format
$ printf 'a=1\nb=2\n' >vars
=> load hostfs - 1000 vars; env import 1000; printenv a b
8 bytes read in {*}
## Warning: defaulting to text format
## Info: input data size = 9 = 0x9
a=1
b=2
=> env import -t 1000 - a; echo $?
## Info: input data size = 9 = 0x9
0
=> env import -t 1000 3; echo $?
0
=> env import -c 1000; echo $?
## Error: external checksum format must pass size
1
=> env import -t -b 1000; echo $?
## import: only one of "-b", "-c" or "-t" allowed
1
=> env import -t 1000 0; echo $?
0
=> env import -t 1000 $filesize a nope; echo $?
0

=== import of odd lines
$ printf ' a=1\n\tb = 2\nc\n#d=4\ne=\\\\5\\\n6\nf==\n\n\ng=7' >vars
=> setenv c 3; load hostfs - 1000 vars; env import -t 1000 $filesize; echo $?
37 bytes read in {*}
0
=> printenv a b 'b ' c d e f g
a=1
## Error: "b" not defined
b = 2
## Error: "c" not defined
## Error: "d" not defined
e=\5
6
f==
g=7
$ printf 'x=1\n=2\ny=3\n' >vars
=> load hostfs - 1000 vars; env import -t 1000 $filesize; echo $?; printenv x y
11 bytes read in {*}
{*}## Error: Environment import failed: errno = 22
1
x=1
## Error: "y" not defined

=== import stops at a NUL
$ printf 'a=1\n\0b=2\n' >vars
=> load hostfs - 1000 vars; env import -t 1000 $filesize; printenv a b
9 bytes read in {*}
a=1
## Error: "b" not defined

=== import keeps bytes that are not UTF-8
$ printf 'a=\xff\xfe\x80\n' >vars
=> load hostfs - 1000 vars; env import -t 1000 $filesize; env export -t 2000 a; md.b 2000 $filesize
6 bytes read in {*}
00002000: 61 3d ff fe 80 0a 00                             a=.....

=== import respects write-once
=> setenv serial# 1; setenv a 1
$ printf 'serial#=2\na=2\n' >vars
=> load hostfs - 1000 vars; env import -t 1000 $filesize; echo $?; printenv serial# a
14 bytes read in {*}
## Error: Can't overwrite "serial#"
himport_r: can't insert "serial#=2" into hash table
0
serial#=1
a=2

=== import -d replaces everything
=> setenv a 1; env export -t 1000 a; setenv n $filesize; setenv b 2
=> env import -d -t 1000 $n; echo $?; printenv
0
a=1

Environment size: 5/8187 bytes

=== types
=> setenv d 1; setenv x 1; setenv b y; setenv i 1.2.3.4; setenv m 02:00:00:00:00:01
=> setenv .flags d:d,x:x,b:b,i:i,m:m
=> setenv d 12a; setenv d -1; setenv d 007; printenv d
## Error: flags type check failure for "d" <= "12a" (type: d)
## Error inserting "d" variable, errno=1
## Error: flags type check failure for "d" <= "-1" (type: d)
## Error inserting "d" variable, errno=1
d=007
=> setenv x 0xFf; setenv x 0x; setenv x g; printenv x
## Error: flags type check failure for "x" <= "0x" (type: x)
## Error inserting "x" variable, errno=1
## Error: flags type check failure for "x" <= "g" (type: x)
## Error inserting "x" variable, errno=1
x=0xFf
=> setenv b maybe; setenv b 2; setenv b F; setenv b true; printenv b
## Error: flags type check failure for "b" <= "maybe" (type: b)
## Error inserting "b" variable, errno=1
## Error: flags type check failure for "b" <= "2" (type: b)
## Error inserting "b" variable, errno=1
## Error: flags type check failure for "b" <= "true" (type: b)
## Error inserting "b" variable, errno=1
b=F
=> setenv i 1.2.3; setenv i 1.2.3.4.5; setenv i 999.2.3.4; printenv i
## Error: flags type check failure for "i" <= "1.2.3" (type: i)
## Error inserting "i" variable, errno=1
## Error: flags type check failure for "i" <= "1.2.3.4.5" (type: i)
## Error inserting "i" variable, errno=1
i=999.2.3.4
=> setenv m 02:00:00:00:00; setenv m 02-00-00-00-00-02; setenv m 0A:00:00:00:00:0b; printenv m
## Error: flags type check failure for "m" <= "02:00:00:00:00" (type: m)
## Error inserting "m" variable, errno=1
## Error: flags type check failure for "m" <= "02-00-00-00-00-02" (type: m)
## Error inserting "m" variable, errno=1
m=0A:00:00:00:00:0b
=> setenv -f d x; printenv d
## Error: flags type check failure for "d" <= "x" (type: d)
## Error inserting "d" variable, errno=1
d=007

=== access
=> setenv r 1; setenv o 1; setenv c 1; setenv .flags r:sr,o:so,c:sc
=> setenv r 2; setenv r; setenv o 2; setenv o; setenv c 2; setenv c; echo $?
## Error: Can't overwrite "r"
## Error inserting "r" variable, errno=1
## Error: Can't delete "r"
## Error: Can't overwrite "o"
## Error inserting "o" variable, errno=1
## Error: Can't delete "o"
oldval: 1  defval:
## Error: Can't overwrite "c"
## Error inserting "c" variable, errno=1
## Error: Can't delete "c"
1
=> setenv r 1; echo $?
## Error: Can't overwrite "r"
## Error inserting "r" variable, errno=1
1
=> setenv -f r 3; setenv -f o; printenv r o c
r=3
## Error: "o" not defined
c=1
=> setenv .flags; setenv r 4; printenv r
r=4

=== flags by pattern
=> setenv slot1 1; setenv slot22 1; setenv .flags 'slot[0-9]:dr'
=> setenv slot1 2; setenv slot22 2; printenv slot1 slot22
slot1=2
slot22=2

=== a change of .flags frees the addresses that exist
=> setenv eth7addr 02:00:00:00:00:01; setenv .flags a:d; setenv eth7addr 02:00:00:00:00:02; printenv eth7addr
eth7addr=02:00:00:00:00:02
=> setenv eth7addr; setenv eth7addr 02:00:00:00:00:03; setenv eth7addr 02:00:00:00:00:04
## Error: Can't overwrite "eth7addr"
## Error inserting "eth7addr" variable, errno=1

=== baud rate
=> setenv baudrate 12345; echo $?
## Baudrate 12345 bps not supported
## Error inserting "baudrate" variable, errno=22
1
=> setenv baudrate; echo $?
## Baudrate may not be deleted
1
=> setenv baudrate 115200; echo $?
0

=== console devices
=> setenv stdout nothing; echo $?
## Error inserting "stdout" variable, errno=22
1
=> setenv stdin; echo $?
Can't delete "stdin"
1
=> setenv stdout serial; echo $?
0

=== run by env
=> setenv a 'echo one'; setenv b 'false'; env run a b a; echo $?
one
1
=> env run nope; echo $?
## Error: "nope" not defined
1

=== info
=> env info -q -d; echo $?
0
=> env info -x; echo $?
{...}
Usage:
{...}
=> sf probe; env select SPIFlash; env info -p; echo $?
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
Select Environment on SPIFlash: OK
Environment can be persisted
0
=> saveenv; env load; env info -d; echo $?
Saving Environment to SPIFlash... Erasing SPI flash...Writing to SPI flash...done
Valid environment: 1
OK
Loading Environment from SPIFlash... OK
Environment was loaded from persistent storage
1

=== load from blank flash
=> sf probe; env select SPIFlash; setenv a 1; env load; echo $?; printenv a
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
Select Environment on SPIFlash: OK
Loading Environment from SPIFlash... *** Warning - bad CRC, using default environment

Failed (-42)
1
## Error: "a" not defined

=== load drops what was not saved
=> sf probe; env select SPIFlash; setenv a 1; saveenv
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
Select Environment on SPIFlash: OK
Saving Environment to SPIFlash... Erasing SPI flash...Writing to SPI flash...done
Valid environment: 1
OK
=> setenv b 2; env load; printenv a b
Loading Environment from SPIFlash... OK
a=1
## Error: "b" not defined

=== too large to save
$ printf 'big=%09000d\n' 0 >vars
=> sf probe; env select SPIFlash; load hostfs - 1000 vars; env import -t 1000 $filesize; saveenv; echo $?
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
Select Environment on SPIFlash: OK
9005 bytes read in {*}
Saving Environment to SPIFlash... Env export buffer too small: 8187, but need {*}
{*}Cannot export environment: errno = 12
Failed (-5)
1

=== nowhere
=> env select nowhere; saveenv; echo $?
Select Environment on nowhere: OK
Saving Environment to nowhere... not possible
1
=> env erase; echo $?
not possible
1
=> env load; echo $?
Loading Environment from nowhere... OK
0

=== a text export sets filesize in capitals, and a size clears its buffer
=> setenv ab two words; env export -t 100000 ab; echo $filesize
E
=> mw.b 100000 20 40; env export -c -s 40 100000 ab; md.b 100004 4
00100004: 00 61 62 3d                                      .ab=

=== an import goes on after a leading NUL
=> mw.l 100000 313d6100; env import -b 100000 8; printenv a
a=1
