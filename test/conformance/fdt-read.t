=== fdt before an address is set
=> fdt addr; echo $?
1
=> fdt resize; echo $?
No FDT memory address configured. Please configure
the FDT address via "fdt addr <address>" command.
Aborting!
1
=> fdt nonsense; echo $?
No FDT memory address configured. Please configure
the FDT address via "fdt addr <address>" command.
Aborting!
1
=> fdt set; echo $?
No FDT memory address configured. Please configure
the FDT address via "fdt addr <address>" command.
Aborting!
1
=> fdt move
{...}
Usage:
{...}

=== fdt addr
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt addr; printenv fdtaddr
Working fdt: 00001000
fdtaddr=1000
=> fdt addrx
Working fdt: 00001000
=> fdt a
{...}
Usage:
{...}
=> fdt addr -x 1000
{...}
Usage:
{...}
=> fdt addr 2000; echo $?
libfdt fdt_check_header(): FDT_ERR_BADMAGIC
1
=> fdt addr -q 2000; echo $?
1
=> setenv fdtaddr 5; fdt addr
Working fdt: 00000005
=> fdt addr -cq 1000; fdt addr -c
Control fdt: 00001000

=== fdt addr checks the header
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> mw.l 1014 01000000; fdt addr 1000
libfdt fdt_check_header(): FDT_ERR_BADVERSION - too old, fdt 1 < 2
=> fdt print /
libfdt fdt_path_offset() returned FDT_ERR_BADVERSION
=> fdt addr
libfdt fdt_check_header(): FDT_ERR_BADVERSION - too old, fdt 1 < 2
=> mw.l 1014 11000000; mw.l 1018 12000000; fdt addr 1000
libfdt fdt_check_header(): FDT_ERR_BADVERSION - too new, fdt 17 > 17
=> mw.l 1018 10000000; mw.l 1004 00010000; fdt addr 1000
libfdt fdt_check_header(): FDT_ERR_TRUNCATED
=> mw.l 1004 ffffffff; fdt addr 1000
libfdt fdt_check_header(): FDT_ERR_TRUNCATED
=> mw.l 1004 ae020000; cp.b 1000 2004 2ae; fdt addr 2004
libfdt fdt_check_header(): FDT_ERR_ALIGNMENT
=> fdt addr
Working fdt: 00001000

=== the control tree is in RAM
=> fdt addr -q $fdtcontroladdr; fdt print / model
model = "conformance"
=> fdt addr -c
Control fdt: {*}

=== fdt header
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt header
magic:			0xd00dfeed
totalsize:		0x2ae (686)
off_dt_struct:		0x38
off_dt_strings:		0x254
off_mem_rsvmap:		0x28
version:		17
last_comp_version:	16
boot_cpuid_phys:	0x0
size_dt_strings:	0x5a
size_dt_struct:		0x21c
number mem_rsv:		0x0
=> for m in magic totalsize off_dt_strings version; do fdt header get v $m; echo $m $v; done
magic d00dfeed
totalsize 2ae
off_dt_strings 254
version 11
=> fdt header get v mag; echo $?
1
=> fdt header x v magic; echo $?
1
=> fdt bootcpu 1f; fdt header g v boot_cpuid_phys; echo $v
1f

=== fdt print takes aliases and short paths
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt list
/ {
	#address-cells = <0x00000001>;
	#size-cells = <0x00000001>;
	model = "Example board";
	compatible = "example,board", "example,soc";
	aliases {
	};
	chosen {
	};
	soc {
	};
	__symbols__ {
	};
};
=> fdt p /soc/serial
serial@1000 {
	compatible = "ns16550a";
	reg = <0x00001000 0x00000100>;
	status = "okay";
	phandle = <0x00000002>;
};
=> fdt l /soc/
soc {
	#address-cells = <0x00000001>;
	#size-cells = <0x00000001>;
	phandle = <0x00000001>;
	serial@1000 {
	};
	i2c@2000 {
	};
};
=> fdt print /soc//serial@1000/ status
status = "okay"
=> fdt print serial0/ reg
reg = <0x00001000 0x00000100>
=> fdt print /soc/serial@1; echo $?
libfdt fdt_path_offset() returned FDT_ERR_NOTFOUND
1
=> fdt print soc; echo $?
libfdt fdt_path_offset() returned FDT_ERR_BADPATH
1
=> fdt print / nope; echo $?
libfdt fdt_getprop(): FDT_ERR_NOTFOUND
1
=> fdt resize; fdt set /chosen empty; fdt print /chosen empty
/chosen empty
=> fdt set /aliases rel serial0; fdt print rel
libfdt fdt_path_offset() returned FDT_ERR_BADPATH
=> fdt set /aliases lost /nope; fdt print lost
libfdt fdt_path_offset() returned FDT_ERR_NOTFOUND

=== fdt print guesses the type of a value
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt resize
=> fdt set /chosen a [00]; fdt set /chosen b [61 00 00]; fdt set /chosen c [61 62 63 00]; fdt set /chosen d [61 62]
=> fdt set /chosen e [61 0a 00]; fdt set /chosen f [61 9f 00]; fdt set /chosen g [00 61 62 00]; fdt set /chosen h 'a"b'
=> fdt print /chosen
chosen {
	h = "a"b";
	g = <0x00616200>;
	f = [61 9f 00];
	e = [61 0a 00];
	d = [61 62];
	c = "abc";
	b = [61 00 00];
	a = [00];
};

=== fdt print of a damaged tree
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> mw.l 1040 04000000 4; fdt list /
/ {
	/* NOP */
	/* NOP */
	/* NOP */
	/* NOP */
	#size-cells = <0x00000001>;
	model = "Example board";
	compatible = "example,board", "example,soc";
	aliases {
	};
	chosen {
	};
	soc {
	};
	__symbols__ {
	};
};
=> mw.l 10e0 77777777 4; fdt print /; echo $?
/ {
	/* NOP */
	/* NOP */
	/* NOP */
	/* NOP */
	#size-cells = <0x00000001>;
	model = "Example board";
	compatible = "example,board", "example,soc";
	aliases {
		serial0 = "/soc/serial@1000";
	};
	chosen {
1
=> fdt print /__symbols__; echo $?
libfdt fdt_path_offset() returned FDT_ERR_BADSTRUCTURE
1

=== fdt print stops at 32 levels
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
$ echo "/dts-v1/; / { $(printf 'a {%.0s' {1..32}) $(printf '};%.0s' {0..32})" | dtc -q -o deep.dtb
=> load hostfs - 1000 deep.dtb; fdt print; echo $?
456 bytes read in {*}
{...}
																															a {
Nested too deep, aborting.
1

=== fdt get value
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt get value v / compatible; echo $v
example,board
=> fdt get value v / compatible 1; echo $v
example,soc
=> fdt get value v / compatible 2; echo $?
1
=> fdt get value v serial0 reg; echo $v
0000100000000100
=> fdt get value v serial0 reg 1; echo $v
0x00000100
=> fdt get value v serial0 reg 2; echo $?
1
=> fdt get value v serial0 phandle 1; echo $v
0x00000002
=> fdt get value v /soc/i2c mac 1; echo $v
020000aabbcc
=> fdt get value v / nope; echo $?
libfdt fdt_getprop(): FDT_ERR_NOTFOUND
1
=> fdt get value v /
{...}
Usage:
{...}
=> fdt resize; fdt set / h <0 1 2 3 4 5 6 7 8 9 0xabc>; fdt g v v / h 10; echo $v
0x00000ABC
=> fdt set / empty; fdt get value v / empty; echo "[$v]"
[]

=== fdt get name, addr and size
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt get addr v / model; echo $v
106c
=> fdt get size v / model; echo $v
e
=> fdt get name v / 3; echo $v
__symbols__
=> fdt get name v / 4; echo $?
libfdt node not found
1
=> fdt get name v /soc
{...}
Usage:
{...}
=> fdt get name v /nosuch
{...}
Usage:
{...}
=> fdt get x v / model
{...}
Usage:
{...}
=> fdt resize; for n in 1 2 3 4 5 6 7 8 9 a b; do fdt mknode /chosen n$n; done
=> fdt get size v /chosen; echo $v
11
=> fdt get name v /chosen a; echo $v
n1
