=== choose a clock
=> rtc dev
RTC #0 - rtc@43
=> rtc dev 1; echo $?
Cannot find RTC #1: err=-19
1
=> rtc dev 0; echo $?
RTC #0 - rtc@43
0
=> rtc li
{...}
Usage:
{...}

=== write from memory
=> mw.b 1000 41 14; rtc write 53 14 1000; rtc read 53 15
00000053: 41 41 41 41 41 41 41 41 41 41 41 41 41 41 41 41  AAAAAAAAAAAAAAAA
00000063: 41 41 41 41 00                                   AAAA.
=> rtc read 53 0; echo $?
0

=== a bad hex string writes nothing
=> rtc write 50 abc; echo $?
invalid hex string
1
=> rtc write 50 11zz; echo $?
invalid hex string
1
=> rtc read 50 2
00000050: 00 00                                            ..

=== the time is in registers 5 to b
=> date 022913372024.00; rtc read 6 6
Date: 2024-02-29 (Thursday)    Time: 13:37:00
00000006: 25 0d 1d 02 7c 04                                %...|.
=> rtc write 8 040564; date
Date: 2000-05-04 (Thursday)    Time: 13:37:{*}

=== date fills in the year
=> date 010203042031.05
Date: 2031-01-02 (Thursday)    Time:  3:04:05
=> date 03040506
Date: 2031-03-04 (Tuesday)    Time:  5:06:00
=> date 0304050675
Date: 2075-03-04 (Monday)    Time:  5:06:00
=> date 010123592024.60
Date: 2024-01-02 (Tuesday)    Time:  0:00:00
=> date reset
Reset RTC...
Date: 2000-01-01 (Saturday)    Time:  0:00:00

=== a bad date is no failure
=> date 1; echo $?
## Bad date format
0
=> date 022923592023
## Bad date format
=> date 130113042024
## Bad date format
=> date 010124042024
## Bad date format
=> date 010123602024
## Bad date format
=> date 010123592024.5
## Bad date format
=> date 0101235920a4
## Bad date format
