=== probe arguments
=> sf probe 0; sf probe 0:0 1000000 0; echo $?
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
0
=> sf probe 0:1; echo $?
{*}sandbox_spi spi@0: Invalid chip select 0:1 (err=-19)
Failed to initialize SPI flash at 0:1 (error -19)
1
=> sf read 1000 0 1; echo $?
No SPI flash selected. Please run `sf probe'
1
=> sf probe 1:0; echo $?
{*}Invalid bus 1 (err=-19)
Failed to initialize SPI flash at 1:0 (error -19)
1
=> sf probe x; echo $?
{...}
Usage:
{...}

=== read without a length takes the rest
=> sf probe; sf read 1000 1fff00; echo $?
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
device 0 offset 0x1fff00, size 0x100
SF: 256 bytes @ 0x1fff00 Read: OK
0
=> sf read 100000 0; echo $?
device 0 whole chip
SF: 2097152 bytes @ 0x0 Read: OK
0

=== bad ranges
=> sf probe
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
=> sf read 1000 200000 1; echo $?
Offset exceeds device limit
1
=> sf read 1000 1fffff 2; echo $?
Size exceeds partition or device limit
1
=> sf write 1000 300000 1; echo $?
Offset exceeds device limit
1
=> sf read 1000 0 0; echo $?
1
=> sf read 1000 zz 1; echo $?
{...}
1
=> sf read 1000 0 zz; echo $?
'zz' is not a number
1
=> sf read zz 0 1; echo $?
{...}
Usage:
{...}
=> sf erase 1f0000 20000; echo $?
ERROR: attempting erase past flash size (0x200000)
1
=> sf erase 200000 10000; echo $?
Offset exceeds device limit
1
=> sf erase 0 0; echo $?
1
=> sf erase 100 +100; echo $?
SF: 65536 bytes @ 0x100 Erased: ERROR -22
1
=> sf erase 0; echo $?
{...}
Usage:
{...}
=> sf fly; echo $?
{...}
Usage:
{...}

=== update keeps the rest of its sector
=> sf probe; mw.b 1000 11 20; sf write 1000 100000 20; mw.b 1000 22 8
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
device 0 offset 0x100000, size 0x20
SF: 32 bytes @ 0x100000 Written: OK
=> sf update 1000 100008 8; sf read 2000 100000 30; md.b 2000 30
device 0 offset 0x100008, size 0x8
8 bytes written, 0 bytes skipped in {*}
device 0 offset 0x100000, size 0x30
SF: 48 bytes @ 0x100000 Read: OK
00002000: 11 11 11 11 11 11 11 11 22 22 22 22 22 22 22 22  ........""""""""
00002010: 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11  ................
00002020: ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff  ................

=== update across sectors
=> sf probe; mw.l 100000 12345678 8000; sf update 100000 100000 20000
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
device 0 offset 0x100000, size 0x20000
131072 bytes written, 0 bytes skipped in {*}
=> mw.b 118000 0; sf update 100000 100000 20000
device 0 offset 0x100000, size 0x20000
65536 bytes written, 65536 bytes skipped in {*}
=> sf read 200000 100000 20000; cmp.b 100000 200000 20000
device 0 offset 0x100000, size 0x20000
SF: 131072 bytes @ 0x100000 Read: OK
Total of 131072 byte(s) were the same

=== sspi arguments
=> sf probe; sspi 0 32 9f
SF: Detected m25p16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB
FF202015
=> sspi 0:0.0@1000000 32 9F
FF202015
=> sspi 0:0
FF202015
=> sspi 0:0 264 00; echo $?
Invalid bitlen 264
1
=> sspi 0:0 8 zz; echo $?
Hex conversion error on z
1
=> sspi 3:0 8 00; echo $?
{*}Invalid bus 3 (err=-19)
1
