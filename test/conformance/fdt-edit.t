=== fdt addr with a size
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt addr 1000 10; echo $?
Working FDT set to 1000
New length 16 < existing length 686, ignoring
0
=> fdt addr 1000 800; fdt header get v totalsize; echo $v
Working FDT set to 1000
800
=> fdt addr 1000 80000000; echo $?
Working FDT set to 1000
libfdt fdt_open_into(): FDT_ERR_NOSPACE
0

=== fdt move
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt move 1000 4000; fdt addr; fdt header get v totalsize; echo $v
Working FDT set to 4000
Working fdt: 00004000
2ae
=> fdt move 4000 4008 1000; fdt header get v totalsize; echo $v; fdt print / model
Working FDT set to 4008
1000
model = "Example board"
=> fdt move 1000 5000 100; echo $?
New length 0x100 < existing length 0x2AE, aborting.
1
=> fdt move 8000 9000; echo $?
libfdt fdt_check_header(): FDT_ERR_BADMAGIC
1
=> fdt print /; echo $?
No FDT memory address configured. Please configure
the FDT address via "fdt addr <address>" command.
Aborting!
1

=== fdt resize ends the blob at a 4 KiB boundary
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> for n in d02 d03 10000 0; do fdt resize $n; fdt header get v totalsize; echo $v; done
1000
2000
11000
1000
=> fdt rsvmem add 1000 20; fdt resize; fdt rsvmem print
index		   start		    size
------------------------------------------------
    0	0000000000001000	0000000000000020
=> fdt move 1000 20f00; fdt resize; fdt header get v totalsize; echo $v
Working FDT set to 20f00
1100

=== fdt set parses cells, bytes and strings
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt resize
=> fdt set /chosen a; fdt set /chosen b one two; fdt set /chosen c ""; fdt set /chosen d <1 010 0x10 4294967297>
=> fdt set /chosen e "<1  2 >"; fdt set /chosen f < 1 2 >; fdt set /chosen g <>; fdt set /chosen h <08>3 <4>
=> fdt set /chosen i [1 2 abc]; fdt set /chosen j "[ 0102  0x03 ]"; fdt set /chosen k []; fdt set /chosen l a "" b
=> fdt print /chosen
chosen {
	l = [61 00 00 62 00];
	k;
	j = [02 03];
	i = [01 02 bc];
	h = <0x00000000 0x00000008>;
	g;
	f = <0x00000001 0x00000002>;
	e = <0x00000001 0x00000002>;
	d = <0x00000001 0x00000008 0x00000010 0x00000001>;
	c = [00];
	b = "one", "two";
	a;
};
=> fdt set /chosen x "< 1>"; echo $?
Sorry, I could not convert " 1>"
1
=> fdt set /chosen x <1 ff>; echo $?
Sorry, I could not convert "ff>"
1
=> fdt set /chosen x <-1>; echo $?
Sorry, I could not convert "-1>"
1
=> fdt set /chosen x [01,02]; echo $?
Unexpected character ','
1
=> fdt set /nope x <z>; echo $?
libfdt fdt_path_offset() returned FDT_ERR_NOTFOUND
1
=> fdt set /chosen
{...}
Usage:
{...}

=== fdt set does not replace a long value
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
$ head -c 1025 kernel > long; echo '/dts-v1/; / { p = /incbin/("long"); };' | dtc -q -o long.dtb
=> load hostfs - 1000 long.dtb; fdt set / p 1; echo $?
1114 bytes read in {*}
prop (1025) doesn't fit in scratchpad!
1
=> fdt set / p; echo $?
0

=== fdt set uses the room that is left
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt set / model "Example board12"; echo $?
0
=> fdt set / model "Example board123"; echo $?
libfdt fdt_setprop(): FDT_ERR_NOSPACE
1
=> fdt rm /soc/i2c mac; fdt set /chosen fresh <1>; echo $?
libfdt fdt_setprop(): FDT_ERR_NOSPACE
1
=> fdt header get v size_dt_strings; echo $v
5a
=> fdt set /chosen mac <1>; echo $?
0
=> fdt header get v size_dt_strings; echo $v
5a

=== fdt mknode and rm
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt mknode / a; echo $?
libfdt fdt_add_subnode(): FDT_ERR_NOSPACE
1
=> fdt resize; fdt mknode / a; fdt mknode /soc serial@2
=> fdt mknode / a; echo $?
libfdt fdt_add_subnode(): FDT_ERR_EXISTS
1
=> fdt mknode /soc serial; echo $?
libfdt fdt_add_subnode(): FDT_ERR_EXISTS
1
=> fdt rm /soc nope; echo $?
libfdt fdt_delprop(): FDT_ERR_NOTFOUND
1
=> fdt rm /nope; echo $?
libfdt fdt_path_offset() returned FDT_ERR_NOTFOUND
1
=> fdt rm /soc phandle; fdt rm /__symbols__; fdt list /; fdt list /soc
/ {
	#address-cells = <0x00000001>;
	#size-cells = <0x00000001>;
	model = "Example board";
	compatible = "example,board", "example,soc";
	a {
	};
	aliases {
	};
	chosen {
	};
	soc {
	};
};
soc {
	#address-cells = <0x00000001>;
	#size-cells = <0x00000001>;
	serial@2 {
	};
	serial@1000 {
	};
	i2c@2000 {
	};
};
=> fdt header
magic:			0xd00dfeed
totalsize:		0x1000 (4096)
off_dt_struct:		0x38
off_dt_strings:		0x200
off_mem_rsvmap:		0x28
version:		17
last_comp_version:	16
boot_cpuid_phys:	0x0
size_dt_strings:	0x5a
size_dt_struct:		0x1c8
number mem_rsv:		0x0
=> fdt rm /; fdt print /; echo $?
1
=> fdt mknode / a; echo $?
libfdt fdt_add_subnode(): FDT_ERR_BADOFFSET
1

=== a version 16 blob must be reopened first
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
$ dtc -q -V 16 -o old.dtb linux.dtb
=> load hostfs - 1000 old.dtb; fdt header
686 bytes read in {*}
magic:			0xd00dfeed
totalsize:		0x2ae (686)
off_dt_struct:		0x38
off_dt_strings:		0x254
off_mem_rsvmap:		0x28
version:		16
last_comp_version:	16
boot_cpuid_phys:	0x0
size_dt_strings:	0x5a
number mem_rsv:		0x0
=> fdt resize; fdt set / a b; echo $?
libfdt fdt_setprop(): FDT_ERR_BADVERSION
1
=> fdt addr 1000 2000; fdt set / a b; fdt header
Working FDT set to 1000
magic:			0xd00dfeed
totalsize:		0x2000 (8192)
off_dt_struct:		0x38
off_dt_strings:		0x264
off_mem_rsvmap:		0x28
version:		17
last_comp_version:	16
boot_cpuid_phys:	0x0
size_dt_strings:	0x5c
size_dt_struct:		0x22c
number mem_rsv:		0x0

=== fdt rsvmem
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt rsvmem add 100 200; echo $?
libfdt fdt_add_mem_rsv(): FDT_ERR_NOSPACE
1
=> fdt resize; fdt rsvmem add 100 200; fdt rsvmem add 123456789a 300; fdt rs a 7 8; fdt rsvmem print
index		   start		    size
------------------------------------------------
    0	0000000000000100	0000000000000200
    1	000000123456789a	0000000000000300
    2	0000000000000007	0000000000000008
=> fdt rsvmem delete 1; fdt rsvmem print
index		   start		    size
------------------------------------------------
    0	0000000000000100	0000000000000200
    1	0000000000000007	0000000000000008
=> fdt rsvmem delete 2; echo $?
libfdt fdt_del_mem_rsv(): FDT_ERR_NOTFOUND
1
=> fdt rsvmem x
{...}
Usage:
{...}
=> fdt header
magic:			0xd00dfeed
totalsize:		0x1000 (4096)
off_dt_struct:		0x58
off_dt_strings:		0x274
off_mem_rsvmap:		0x28
version:		17
last_comp_version:	16
boot_cpuid_phys:	0x0
size_dt_strings:	0x5a
size_dt_struct:		0x21c
number mem_rsv:		0x2

=== fdt memory
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt resize; fdt memory 140000000 20000000; fdt print /memory
memory {
	reg = <0x40000000 0x20000000>;
	device_type = "memory";
};
=> fdt memory 0 0; fdt print /memory reg
reg = <0x40000000 0x20000000>
=> fdt rm / "#address-cells"; fdt set / "#size-cells" <2>; fdt memory 140000000 120000000; fdt print /memory reg
reg = <0x00000001 0x40000000 0x00000001 0x20000000>
=> fdt rm /memory; fdt mknode / memory@80; fdt me 80 90; fdt print /memory
memory@80 {
	reg = <0x00000000 0x00000080 0x00000000 0x00000090>;
	device_type = "memory";
};
=> fdt memory 1000
{...}
Usage:
{...}

=== fdt memory without room ends the script
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> fdt memory 0 1000; echo not reached
fdt_find_or_add_subnode: memory: FDT_ERR_NOSPACE
exit not allowed from main input shell.
=> echo $?
1
=> fdt addr -q 1000 2d0; fdt memory 0 1000
WARNING: could not set device_type FDT_ERR_NOSPACE.
exit not allowed from main input shell.
=> fdt addr -q 1000 2e0; fdt memory 0 1000
WARNING: could not set reg FDT_ERR_NOSPACE.
exit not allowed from main input shell.

=== fdt chosen
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> setenv bootargs "console=ttyS0 quiet"; fdt chosen 100 200; echo $?
WARNING: could not set bootargs FDT_ERR_NOSPACE.
fdt_initrd: FDT_ERR_NOSPACE
0
=> fdt resize; fdt chosen 2000000 1000; fdt chosen 2000000 3000; fdt rsvmem print
index		   start		    size
------------------------------------------------
    0	0000000002000000	0000000000002fff
=> for p in bootargs linux,initrd-start linux,initrd-end; do fdt print /chosen $p; done
bootargs = "console=ttyS0 quiet"
linux,initrd-start = <0x02000000>
linux,initrd-end = <0x02002fff>
=> fdt rm /chosen; fdt set / "#address-cells" <2>; fdt cho 4000000 10; fdt print /chosen linux,initrd-end
linux,initrd-end = <0x00000000 0x0400000f>
=> fdt chosen 2000000
{...}
Usage:
{...}

=== edits after the magic number is lost
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> mw.l 1000 0; fdt memory 0 1
fdt_fixup_memory_banks: FDT_ERR_BADMAGIC
exit not allowed from main input shell.
=> fdt chosen 1 2; echo $?
fdt_chosen: FDT_ERR_BADMAGIC
fdt_find_or_add_subnode: chosen: FDT_ERR_BADMAGIC
0
=> fdt rsvmem add 1 2; echo $?
libfdt fdt_add_mem_rsv(): FDT_ERR_BADMAGIC
1
=> fdt mknode / a; echo $?
libfdt fdt_path_offset() returned FDT_ERR_BADMAGIC
1
