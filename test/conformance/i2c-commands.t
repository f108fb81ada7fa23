=== no bus is selected at first
=> i2c dev
No I2C bus selected
Current bus is -1
=> i2c probe; echo $?
No I2C bus selected
1
=> i2c md 43 0 4; echo $?
No I2C bus selected
Error reading the chip: -19
1
=> i2c mw 43 50 4; echo $?
No I2C bus selected
Error writing the chip: -19
1
=> i2c speed; echo $?
No I2C bus selected
1

=== buses and their chips
=> i2c bus
Bus 0:	i2c@0
   2c: eeprom@2c, offset len 1, flags 0
   43: rtc@43, offset len 1, flags 0
   7f: emul@7f, offset len 1, flags 0
=> i2c bus 1; echo $?
Invalid bus 1: err=-19
1
=> i2c dev 1; echo $?
Setting bus to 1
Failure changing bus number (-19)
1
=> i2c dev 0; i2c dev
Setting bus to 0
Current bus is 0
=> i2c bus 0
Bus 0:	i2c@0  (active 0)
   2c: eeprom@2c, offset len 1, flags 0
   43: rtc@43, offset len 1, flags 0
   7f: emul@7f, offset len 1, flags 0

=== probe one address
=> i2c dev 0
Setting bus to 0
=> i2c probe 43; echo $?
Valid chip addresses: 43
0
=> i2c probe 2c
Valid chip addresses: 2C

=== a chip that does not answer
=> i2c dev 0
Setting bus to 0
=> i2c md 44 0 4; echo $?
{...}
Error reading the chip: -2
1
=> i2c mw 44 0 4; echo $?
{...}
Error writing the chip: -2
1

=== md keeps its count
=> i2c dev 0
Setting bus to 0
=> i2c mw 2c 40 141 3
=> i2c md 2c 3e
003e: 00 00 41 41 41 00 00 00 00 00 00 00 00 00 00 00    ..AAA...........
=> i2c md 2c 3e 14
003e: 00 00 41 41 41 00 00 00 00 00 00 00 00 00 00 00    ..AAA...........
004e: 00 00 00 00    ....
=> i2c md 2c 41
0041: 41 41 00 00 00 00 00 00 00 00 00 00 00 00 00 00    AA..............
0051: 00 00 00 00    ....
=> i2c md 2c 40 0
0040:
=> i2c crc32 2c 40 20
CRC32 for 00000040 ... 0000005f ==> b8eb2ef1

=== the offset length stays for the chip
=> i2c dev 0
Setting bus to 0
=> i2c olen 43
1
=> i2c olen 43 2; i2c olen 43
2
=> i2c md 43 60.1 1; i2c olen 43
0060: 00    .
1
=> i2c olen 43 5; echo $?
Error reading the chip: -22
1
=> i2c md 43 0.5 1
{...}
Usage:
{...}
=> i2c flags 43 2; i2c flags 43
2

=== bus speed
=> i2c dev 0
Setting bus to 0
=> i2c speed
Current bus speed=400000
=> i2c speed 100000; i2c speed
Setting bus speed to 100000 Hz
Current bus speed=100000

=== words that are not needed
=> i2c dev 0 1
Setting bus to 0
=> i2c md 43 50 4 5
0050: 00 00 00 00    ....
=> i2c crc32 43 50 4 1
CRC32 for 00000050 ... 00000053 ==> 2144df1c
=> i2c speed 100000 1
Setting bus speed to 100000 Hz
=> i2c mw 43 50 1 2 3
{...}
Usage:
{...}

=== a checksum of a missing chip is no failure
=> i2c dev 0
Setting bus to 0
=> i2c crc32 44 0 4; echo $?
CRC32 for 00000000 ... 00000003 ==> {*}
{...}
0
