=== display counts and odd addresses
=> mw.l 1000 41424344 10; md.b 1001 3; md.w 1002 9; md.l 1000 5; md.q 1000 3
00001001: 43 42 41                                         CBA
00001002: 4142 4344 4142 4344 4142 4344 4142 4344  BADCBADCBADCBADC
00001012: 4142                                     BA
00001000: 41424344 41424344 41424344 41424344  DCBADCBADCBADCBA
00001010: 41424344                             DCBA
00001000: 4142434441424344 4142434441424344  DCBADCBADCBADCBA
00001010: 4142434441424344                   DCBADCBA
=> md.l 1000
00001000: 41424344 41424344 41424344           DCBADCBADCBA
=> md.b 1000 0; echo $?
0
=> md.x 1000 1; echo $?
1
=> md; echo $?
{...}
Usage:
{...}

=== values are cut to their width
=> mw.b 1000 1234 2; mw.w 1002 123456; mw.l 1004 1122334455; mw.q 1008 1122334455667788; md.b 1000 10
00001000: 34 34 56 34 55 44 33 22 88 77 66 55 44 33 22 11  44V4UD3".wfUD3".
=> mw.b 1000 zz; md.b 1000 1
00001000: 00                                               .
=> mw.b 1000 77 0; md.b 1000 1
00001000: 00                                               .

=== base
=> base; base 1000; mw.b 0 5a 4; md.b 0 4; cp.b 0 10 4; cmp.b 0 10 4; crc32 1000 4; base 0; md.b 1010 4
Base Address: 0x00000000
Base Address: 0x00001000
00001000: 5a 5a 5a 5a                                      ZZZZ
Total of 4 byte(s) were the same
crc32 for 00001000 ... 00001003 ==> 2f359688
Base Address: 0x00000000
00001010: 5a 5a 5a 5a                                      ZZZZ

=== overlapping copies
=> mw.l 1000 04030201; cp.b 1000 1001 4; md.b 1000 6; cp.b 1001 1000 4; md.b 1000 6
00001000: 01 01 02 03 04 00                                ......
00001000: 01 02 03 04 04 00                                ......
=> cp.b 1000 2000 0; echo $?
Zero length ???
1

=== compare in each width
=> mw.b 1000 1 20; mw.b 2000 1 20; mw.b 2011 2
=> cmp.b 1000 2000 20; cmp.w 1000 2000 10; cmp.l 1000 2000 8; cmp.q 1000 2000 4; echo $?
byte at 0x00001011 (0x1) != byte at 0x00002011 (0x2)
Total of 17 byte(s) were the same
halfword at 0x00001010 (0x101) != halfword at 0x00002010 (0x201)
Total of 8 halfword(s) were the same
word at 0x00001010 (0x1010101) != word at 0x00002010 (0x1010201)
Total of 4 word(s) were the same
double word at 0x00001010 (0x101010101010101) != double word at 0x00002010 (0x101010101010201)
Total of 2 double word(s) were the same
1
=> cmp 1000 2000 0; echo $?
Total of 0 word(s) were the same
0

=== search options
=> mw.l 1000 61626364 8; ms.b -l2 1000 20 64; echo $? $memmatches $memaddr $mempos
00001000: 64 63 62 61 64 63 62 61 64 63 62 61 64 63 62 61  dcbadcbadcbadcba
2 matches (repeat command to check for more)
0 2 1000 0
=> ms.s 1000 20 dcba dc; echo $memmatches
00001000: 64 63 62 61 64 63 62 61 64 63 62 61 64 63 62 61  dcbadcbadcbadcba
--
00001010: 64 63 62 61 64 63 62 61 64 63 62 61 64 63 62 61  dcbadcbadcbadcba
7 matches
7
=> ms.w -q 1000 10 6162; echo $? $memmatches $memaddr $mempos
0 8 1012 9
=> ms.l 1000 8 1; echo $? $memmatches $memaddr
0 matches
1 0 0

=== random with a seed
=> random 1000 14 1234; md.b 1000 14
20 bytes filled with random data
00001000: f7 f1 94 4a e2 0f e5 41 2e c2 3e e3 f3 ed 18 54  ...J...A..>....T
00001010: 20 8d 73 7d                                       .s}
=> random 1000 4 0; md.b 1000 4
The seed cannot be 0. Using 0xDEADBEEF.
4 bytes filled with random data
00001000: b7 20 7d 47                                      . }G

=== storing and checking sums
=> mw.b 1000 61 10; crc32 1000 10 2000; md.b 2000 4
crc32 for 00001000 ... 0000100f ==> cfd668d5
00002000: cf d6 68 d5                                      ..h.
=> crc32 -v 1000 10 cfd668d5; echo $?
0
=> crc32 -v 1000 10 00000000; echo $?
crc32 for 00001000 ... 0000100f ==> cfd668d5 != 00000000 ** ERROR **
1
=> crc32 -v 1000 10 *2000; echo $?
0
=> hash sha1 1000 10 sum; echo $sum; hash -v sha1 1000 10 sum; echo $?
sha1 for 00001000 ... 0000100f ==> 3499c60eea227453c779de50fc84e217e9a53a18
3499c60eea227453c779de50fc84e217e9a53a18
0
=> hash -v sha1 1000 11 sum; echo $?
sha1 for 00001000 ... 00001010 ==> 22b5e8315b82e34da931dfee1ed3b6f655f5271e != 3499c60eea227453c779de50fc84e217e9a53a18 ** ERROR **
1
=> hash -v sha1 1000 10 nosuch; echo $?
Expected 40 hex digits in env var
ERROR: nosuch does not contain a valid sha1 sum
1
=> hash sha512 1000 10 *2000; md.b 2000 8
sha512 for 00001000 ... 0000100f ==> 987d0fc93db6a73fdb16493690fb42455c7c6fbafe9a276965424b12afad3512fb808d902faa8a019d639dc5ad07c235805e08f396147cf435913cfed501f65a
00002000: 98 7d 0f c9 3d b6 a7 3f                          .}..=..?
=> hash SHA256 1000 0
sha256 for 00001000 ... 00000fff ==> e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855
=> hash crc16-ccitt 1000 10; hash crc32 1000 10; hash md5 1000 10; hash sha384 1000 10
crc16-ccitt for 00001000 ... 0000100f ==> 9a90
crc32 for 00001000 ... 0000100f ==> cfd668d5
md5 for 00001000 ... 0000100f ==> 23ca472302f49b3ea5592b146a312da0
sha384 for 00001000 ... 0000100f ==> 74236de0d61c96b4fd60554f0bff7deca6aa73545b788493a4d049f04f8a2fb77915caac0cbcfecabc08d1b231c37968
=> hash rot13 1000 10; echo $?
Unknown hash algorithm 'rot13'
{...}
Usage:
{...}
=> md5sum 1000 10 m; echo $m
md5 for 00001000 ... 0000100f ==> 23ca472302f49b3ea5592b146a312da0
23ca472302f49b3ea5592b146a312da0

=== decompression failures
=> load hostfs - 1000 kernel.gz; unzip 1000 100000 100; echo $?
8762 bytes read in {*}
Error: inflate() returned -5
1
=> unzip 100000 200000; echo $?
Error: Bad gzipped data
1
=> load hostfs - 1000 kernel.lz4; unlz4 1000 100000 100; echo $?
15798 bytes read in {*}
Uncompressed err :-71
1
=> unlz4 1000 100000 100000; echo $? $filesize
Uncompressed size: 18893 = 0x49CD
0 49cd
=> load hostfs - 1000 kernel.lzma; lzmadec 1000 100000 100000; echo $? $filesize
1538 bytes read in {*}
Uncompressed size: 18893 = 0X49CD
0 49cd

=== zip and back
=> load hostfs - 1000 kernel; zip 1000 $filesize 100000
18893 bytes read in {*}
Compressed size: {*}
=> unzip 100000 200000; cmp.b 1000 200000 $filesize
Uncompressed size: 18893 = 0x49CD
Total of 18893 byte(s) were the same

=== memory test
=> mtest 1000 2000 0 2; echo $?
Testing 00001000 ... 00002000:
Pattern FFFFFFFFFFFFFFFF  Writing...            Reading...
Tested 2 iteration(s) with 0 errors.
0
=> mtest 2000 1000; echo $?
Refusing to do empty test
{...}
Usage:
{...}

=== cmp pads the values of wide units
=> mw.q 200000 5; cmp.w 300000 200000 1; cmp.l 300000 200000 1; cmp.q 300000 200000 1
halfword at 0x00300000 (0x0) != halfword at 0x00200000 (0x5)
Total of 0 halfword(s) were the same
word at 0x00300000 (0x00) != word at 0x00200000 (0x05)
Total of 0 word(s) were the same
double word at 0x00300000 (0x000000) != double word at 0x00200000 (0x000005)
Total of 0 double word(s) were the same
