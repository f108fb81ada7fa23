=== network commands on a board without Ethernet
=> net list; echo $?
0
=> ping 1.2.3.4; echo $?
{*}No ethernet found.
ping failed; host 1.2.3.4 is not alive
1
=> dhcp; echo $?
{*}No ethernet found.
1
=> bootp; echo $?
{*}No ethernet found.
1
=> tftpboot 1000 file; echo $?
{*}No ethernet found.
1
=> tftpput 1000 10 file; echo $?
{*}No ethernet found.
1
=> dns name; echo $?
{*}No ethernet found.
dns lookup of name failed, check setup
1
=> sntp; echo $?
ntpserverip not set
1
=> sntp name; echo $?
Bad NTP server IP address
1
=> sntp 1.2.3.4; echo $?
{*}No ethernet found.
SNTP failed: host 1.2.3.4 not responding
1
=> pxe boot zz; echo $?
Invalid pxefile address: zz
1
=> setenv ipaddr 10.0.0.1; setenv pxeuuid; pxe get; echo $?
missing environment variable: pxeuuid
Retrieving file: pxelinux.cfg/0A000001
{*}No ethernet found.
Retrieving file: pxelinux.cfg/0A00000
{*}No ethernet found.
Retrieving file: pxelinux.cfg/0A0000
{*}No ethernet found.
Retrieving file: pxelinux.cfg/0A000
{*}No ethernet found.
Retrieving file: pxelinux.cfg/0A00
{*}No ethernet found.
Retrieving file: pxelinux.cfg/0A0
{*}No ethernet found.
Retrieving file: pxelinux.cfg/0A
{*}No ethernet found.
Retrieving file: pxelinux.cfg/0
{*}No ethernet found.
Retrieving file: pxelinux.cfg/default-sandbox
{*}No ethernet found.
Retrieving file: pxelinux.cfg/default
{*}No ethernet found.
Config file not found
1
=> setenv pxefile_addr_r; pxe get; echo $?
missing environment variable: pxefile_addr_r
1
