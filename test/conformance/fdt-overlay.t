=== an overlay without room spoils both blobs
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> load hostfs - 100000 sensor.dtbo; fdt apply 100000; echo $?
644 bytes read in {*}
failed on fdt_overlay_apply(): FDT_ERR_NOSPACE
1
=> md.l 1000 1; md.l 100000 1
00001000: ffffffff                             ....
00100000: ffffffff                             ....
=> fdt print /
libfdt fdt_path_offset() returned FDT_ERR_BADMAGIC

=== an overlay must be loaded again to be applied again
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> load hostfs - 100000 sensor.dtbo; fdt resize; fdt apply 100000; echo $?
644 bytes read in {*}
0
=> fdt apply 100000; echo $?
libfdt fdt_check_header(): FDT_ERR_BADMAGIC
1
=> load hostfs - 100000 sensor.dtbo; fdt apply 100000; fdt print /soc/i2c/sensor; fdt print /__symbols__
644 bytes read in {*}
sensor@48 {
	phandle = <0x00000004>;
	bus = <0x00000003>;
	reg = <0x00000048>;
	compatible = "example,sensor";
};
__symbols__ {
	probe = "/soc/i2c@2000/sensor@48";
	soc = "/soc";
	uart0 = "/soc/serial@1000";
	i2c1 = "/soc/i2c@2000";
};

=== an overlay for a tree without symbols
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> load hostfs - 100000 sensor.dtbo; fdt resize; fdt rm /__symbols__; fdt apply 100000; echo $?
644 bytes read in {*}
failed on fdt_overlay_apply(): FDT_ERR_BADOFFSET
base fdt does not have a /__symbols__ node
make sure you've compiled with -@
1

=== an overlay for a label that the tree lacks
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
=> load hostfs - 100000 sensor.dtbo; fdt resize; fdt rm /__symbols__ i2c1; fdt apply 100000; echo $?
644 bytes read in {*}
failed on fdt_overlay_apply(): FDT_ERR_NOTFOUND
1

=== an overlay fragment without a target
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
$ echo '/dts-v1/; /plugin/; / { f { __overlay__ { }; }; };' | dtc -q -@ -o o.dtbo
=> load hostfs - 100000 o.dtbo; fdt resize; fdt apply 100000; echo $?
104 bytes read in {*}
failed on fdt_overlay_apply(): FDT_ERR_BADOVERLAY
1

=== a node that both trees label keeps its phandle
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
$ echo '/dts-v1/; /plugin/; &soc { x: serial@1000 { p = <&y>; }; y: n { q = <&x>; }; };' | dtc -q -@ -o o.dtbo
=> load hostfs - 100000 o.dtbo; fdt resize; fdt apply 100000; fdt print /soc/n; fdt print serial0; fdt print /__symbols__
547 bytes read in {*}
n {
	phandle = <0x00000004>;
	q = <0x00000002>;
};
serial@1000 {
	p = <0x00000004>;
	compatible = "ns16550a";
	reg = <0x00001000 0x00000100>;
	status = "okay";
	phandle = <0x00000002>;
};
__symbols__ {
	y = "/soc/n";
	x = "/soc/serial@1000";
	soc = "/soc";
	uart0 = "/soc/serial@1000";
	i2c1 = "/soc/i2c@2000";
};

=== an overlay targets an alias, and a node of its own
=> load hostfs - 1000 linux.dtb; fdt addr -q 1000
686 bytes read in {*}
$ echo '/dts-v1/; /plugin/; &soc { s: new { }; }; / { f { target = <&s>; __overlay__ { t: m { }; }; }; g { target-path = "serial0"; z: __overlay__ { u; }; }; };' | dtc -q -@ -o o.dtbo
=> load hostfs - 100000 o.dtbo; fdt resize; fdt apply 100000; fdt print /soc/new; fdt print serial0; fdt print /__symbols__
581 bytes read in {*}
new {
	phandle = <0x00000004>;
	m {
		phandle = <0x00000005>;
	};
};
serial@1000 {
	u;
	compatible = "ns16550a";
	reg = <0x00001000 0x00000100>;
	status = "okay";
	phandle = <0x00000002>;
};
__symbols__ {
	z = "serial0/";
	t = "/soc/new/m";
	s = "/soc/new";
	soc = "/soc";
	uart0 = "/soc/serial@1000";
	i2c1 = "/soc/i2c@2000";
};
