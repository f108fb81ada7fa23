=== iminfo of several kinds
=> load hostfs - 100000 boot.scr; iminfo 100000; echo $?
110 bytes read in {*}

## Checking Image at 00100000 ...
   Legacy image found
   Image Name:   demo
   Created:      2023-11-14  22:13:20 UTC
   Image Type:   Sandbox Linux Script (uncompressed)
   Data Size:    46 Bytes = 46 Bytes
   Load Address: 00000000
   Entry Point:  00000000
   Contents:
      Image 0: 38 Bytes = 38 Bytes
   Verifying Checksum ... OK
0
=> load hostfs - 200000 uImage; iminfo 200000 300000; echo $?
8826 bytes read in {*}

## Checking Image at 00200000 ...
   Legacy image found
   Image Name:   kernel
   Created:      2023-11-14  22:13:20 UTC
   Image Type:   Sandbox Linux Kernel Image (gzip compressed)
   Data Size:    8762 Bytes = 8.6 KiB
   Load Address: 00400000
   Entry Point:  00400000
   Verifying Checksum ... OK

## Checking Image at 00300000 ...
Unknown image format!
1
=> setenv loadaddr 200000; iminfo; echo $?

## Checking Image at 00200000 ...
   Legacy image found
   Image Name:   kernel
   Created:      2023-11-14  22:13:20 UTC
   Image Type:   Sandbox Linux Kernel Image (gzip compressed)
   Data Size:    8762 Bytes = 8.6 KiB
   Load Address: 00400000
   Entry Point:  00400000
   Verifying Checksum ... OK
0
=> mw.b 200030 41; iminfo 200000; echo $?

## Checking Image at 00200000 ...
   Legacy image found
   Bad Header Checksum
1
=> load hostfs - 200000 uImage; mw.b 200050 0; iminfo 200000; echo $?
8826 bytes read in {*}

## Checking Image at 00200000 ...
   Legacy image found
   Image Name:   kernel
   Created:      2023-11-14  22:13:20 UTC
   Image Type:   Sandbox Linux Kernel Image (gzip compressed)
   Data Size:    8762 Bytes = 8.6 KiB
   Load Address: 00400000
   Entry Point:  00400000
   Verifying Checksum ...    Bad Data CRC
1

=== iminfo of a multi-file image
$ mkimage -A arm -O linux -T multi -C none -a 400000 -e 400000 -n multi -d kernel:initrd:linux.dtb multi.img >/dev/null
=> load hostfs - 100000 multi.img; iminfo 100000
24670 bytes read in {*}

## Checking Image at 00100000 ...
   Legacy image found
   Image Name:   multi
   Created:      2023-11-14  22:13:20 UTC
   Image Type:   ARM Linux Multi-File Image (uncompressed)
   Data Size:    24606 Bytes = 24 KiB
   Load Address: 00400000
   Entry Point:  00400000
   Contents:
      Image 0: 18893 Bytes = 18.5 KiB
      Image 1: 5005 Bytes = 4.9 KiB
      Image 2: 686 Bytes = 686 Bytes
   Verifying Checksum ... OK

=== iminfo of a FIT
=> load hostfs - 100000 image.fit; iminfo 100000; echo $?
11336 bytes read in {*}

## Checking Image at 00100000 ...
   FIT image found
   FIT description: Example FIT
   Created:         2023-11-14  22:13:20 UTC
    Image 0 (kernel)
     Description:  kernel
     Created:      2023-11-14  22:13:20 UTC
     Type:         Kernel Image
     Compression:  gzip compressed
     Data Start:   0x001000b0
     Data Size:    8762 Bytes = 8.6 KiB
     Architecture: Sandbox
     OS:           Linux
     Load Address: 0x00400000
     Entry Point:  0x00400000
     Hash algo:    sha256
     Hash value:   4744fffcae4a52c01c301f93daf333264da3ca5e54889cdf558559ec4c838d86
    Image 1 (fdt-1)
     Description:  tree
     Created:      2023-11-14  22:13:20 UTC
     Type:         Flat Device Tree
     Compression:  uncompressed
     Data Start:   0x001023dc
     Data Size:    686 Bytes = 686 Bytes
     Architecture: Sandbox
     Load Address: 0x00600000
     Hash algo:    crc32
     Hash value:   7ec30f52
    Image 2 (setup)
     Description:  script
     Created:      2023-11-14  22:13:20 UTC
     Type:         Script
     Compression:  uncompressed
     Data Start:   0x0010273c
     Data Size:    38 Bytes = 38 Bytes
     Hash algo:    sha1
     Hash value:   1b7a55d193bb00c607b25e5db1dd6b8ce7dcdc5d
    Default Configuration: 'conf-1'
    Configuration 0 (conf-1)
     Description:  default
     Kernel:       kernel
     FDT:          fdt-1
## Checking hash(es) for FIT Image at {*} ...
   Hash(es) for Image 0 (kernel): sha256+
   Hash(es) for Image 1 (fdt-1): crc32+
   Hash(es) for Image 2 (setup): sha1+
0
=> load hostfs - 100000 linux.dtb; iminfo 100000; echo $?
686 bytes read in {*}

## Checking Image at 00100000 ...
   FIT image found
Bad FIT image format!
1

=== source in its forms
=> load hostfs - 100000 image.fit
11336 bytes read in {*}
=> source 100000:kernel; echo $?
## Executing script at 00100000
Not a image image
1
=> source 100000:nosuch; echo $?
## Executing script at 00100000
Can't find 'nosuch' FIT subimage
1
=> source 100000; echo $?
## Executing script at 00100000
No FIT subimage unit name
1
=> source 100000#conf-1; echo $?
## Executing script at 00100000
Could not find script in conf-1
1
=> source 100000#nosuch; echo $?
## Executing script at 00100000
Could not find config nosuch
1
=> setenv loadaddr 100000; source :setup; echo $?
## Executing script at 00100000
sha1+ in script
0
=> source 500000; echo $?
## Executing script at 00500000
Wrong image format for "source" command
1
=> load hostfs - 200000 boot.scr; mw.b 200050 41; source 200000; echo $?
110 bytes read in {*}
## Executing script at 00200000
Bad data crc
1
=> setenv verify n; source 200000; echo $?
## Executing script at 00200000
in Acript
0
=> load hostfs - 200000 uImage; source 200000; echo $?
8826 bytes read in {*}
## Executing script at 00200000
Bad image type
1

=== bootm refuses
=> bootm 500000; echo $?
Wrong Image Type for bootm command
ERROR -91: Protocol wrong type for socket: can't get kernel image!
1
=> load hostfs - 100000 image.fit; bootm 100000#nosuch; echo $?
11336 bytes read in {*}
## Loading kernel (any) from FIT Image at 00100000 ...
Could not find configuration node 'nosuch'
ERROR -2: No such file or directory: can't get kernel image!
1
=> bootm 100000:nosuch; echo $?
## Loading kernel (any) from FIT Image at 00100000 ...
Could not find subimage node type 'kernel'
ERROR -2: No such file or directory: can't get kernel image!
1
=> bootm 100000:fdt-1; echo $?
## Loading kernel (any) from FIT Image at 00100000 ...
   Trying 'fdt-1' kernel subimage
     Description:  tree
     Created:      2023-11-14  22:13:20 UTC
     Type:         Flat Device Tree
     Compression:  uncompressed
     Data Start:   0x001023dc
     Data Size:    686 Bytes = 686 Bytes
     Architecture: Sandbox
     Load Address: 0x00600000
     Hash algo:    crc32
     Hash value:   7ec30f52
   Verifying Hash Integrity ... crc32+ OK
No Unknown OS {*} Kernel Image Image
ERROR -2: No such file or directory: can't get kernel image!
1
=> bootm 100000:setup; echo $?
## Loading kernel (any) from FIT Image at 00100000 ...
   Trying 'setup' kernel subimage
     Description:  script
     Created:      2023-11-14  22:13:20 UTC
     Type:         Script
     Compression:  uncompressed
     Data Start:   0x0010273c
     Data Size:    38 Bytes = 38 Bytes
     Hash algo:    sha1
     Hash value:   1b7a55d193bb00c607b25e5db1dd6b8ce7dcdc5d
   Verifying Hash Integrity ... sha1+ OK
No Unknown OS {*} Kernel Image Image
ERROR -2: No such file or directory: can't get kernel image!
1

=== bootm in steps
=> load hostfs - 100000 image.fit; bootm start 100000; echo $?
11336 bytes read in {*}
## Loading kernel (any) from FIT Image at 00100000 ...
   Using 'conf-1' configuration
   Verifying Hash Integrity ... OK
   Trying 'kernel' kernel subimage
     Description:  kernel
     Created:      2023-11-14  22:13:20 UTC
     Type:         Kernel Image
     Compression:  gzip compressed
     Data Start:   0x001000b0
     Data Size:    8762 Bytes = 8.6 KiB
     Architecture: Sandbox
     OS:           Linux
     Load Address: 0x00400000
     Entry Point:  0x00400000
     Hash algo:    sha256
     Hash value:   4744fffcae4a52c01c301f93daf333264da3ca5e54889cdf558559ec4c838d86
   Verifying Hash Integrity ... sha256+ OK
## Loading fdt (any) from FIT Image at 00100000 ...
   Using 'conf-1' configuration
   Verifying Hash Integrity ... OK
   Trying 'fdt-1' fdt subimage
     Description:  tree
     Created:      2023-11-14  22:13:20 UTC
     Type:         Flat Device Tree
     Compression:  uncompressed
     Data Start:   0x001023dc
     Data Size:    686 Bytes = 686 Bytes
     Architecture: Sandbox
     Load Address: 0x00600000
     Hash algo:    crc32
     Hash value:   7ec30f52
   Verifying Hash Integrity ... crc32+ OK
   Loading fdt from 0x001023dc to 0x00600000
   Booting using the fdt blob at 0x600000
Working FDT set to 600000
0
=> bootm loados; echo $?; crc32 400000 1000
   Uncompressing Kernel Image to 400000
0
crc32 for 00400000 ... 00400fff ==> 11eee9c3
=> bootm loados; echo $?
Trying to execute a command out of order
{...}
Usage:
{...}

=== bootm by subimage
=> load hostfs - 100000 image.fit; bootm start 100000:kernel - 100000:fdt-1; echo $?; fdt print / model
11336 bytes read in {*}
## Loading kernel (any) from FIT Image at 00100000 ...
   Trying 'kernel' kernel subimage
     Description:  kernel
     Created:      2023-11-14  22:13:20 UTC
     Type:         Kernel Image
     Compression:  gzip compressed
     Data Start:   0x001000b0
     Data Size:    8762 Bytes = 8.6 KiB
     Architecture: Sandbox
     OS:           Linux
     Load Address: 0x00400000
     Entry Point:  0x00400000
     Hash algo:    sha256
     Hash value:   4744fffcae4a52c01c301f93daf333264da3ca5e54889cdf558559ec4c838d86
   Verifying Hash Integrity ... sha256+ OK
## Loading fdt (any) from FIT Image at 00100000 ...
   Trying 'fdt-1' fdt subimage
     Description:  tree
     Created:      2023-11-14  22:13:20 UTC
     Type:         Flat Device Tree
     Compression:  uncompressed
     Data Start:   0x001023dc
     Data Size:    686 Bytes = 686 Bytes
     Architecture: Sandbox
     Load Address: 0x00600000
     Hash algo:    crc32
     Hash value:   7ec30f52
   Verifying Hash Integrity ... crc32+ OK
   Loading fdt from 0x001023dc to 0x00600000
   Booting using the fdt blob at 0x600000
Working FDT set to 600000
0
model = "Example board"

=== bootm with a separate tree
=> load hostfs - 100000 image.fit; load hostfs - 700000 linux.dtb; bootm start 100000:kernel - 700000; echo $?
11336 bytes read in {*}
686 bytes read in {*}
## Loading kernel (any) from FIT Image at 00100000 ...
   Trying 'kernel' kernel subimage
     Description:  kernel
     Created:      2023-11-14  22:13:20 UTC
     Type:         Kernel Image
     Compression:  gzip compressed
     Data Start:   0x001000b0
     Data Size:    8762 Bytes = 8.6 KiB
     Architecture: Sandbox
     OS:           Linux
     Load Address: 0x00400000
     Entry Point:  0x00400000
     Hash algo:    sha256
     Hash value:   4744fffcae4a52c01c301f93daf333264da3ca5e54889cdf558559ec4c838d86
   Verifying Hash Integrity ... sha256+ OK
## Flattened Device Tree blob at 00700000
   Booting using the fdt blob at 0x700000
Working FDT set to 700000
0
=> bootm start 100000:kernel - 800000; echo $?
## Loading kernel (any) from FIT Image at 00100000 ...
   Trying 'kernel' kernel subimage
     Description:  kernel
     Created:      2023-11-14  22:13:20 UTC
     Type:         Kernel Image
     Compression:  gzip compressed
     Data Start:   0x001000b0
     Data Size:    8762 Bytes = 8.6 KiB
     Architecture: Sandbox
     OS:           Linux
     Load Address: 0x00400000
     Entry Point:  0x00400000
     Hash algo:    sha256
     Hash value:   4744fffcae4a52c01c301f93daf333264da3ca5e54889cdf558559ec4c838d86
   Verifying Hash Integrity ... sha256+ OK
ERROR: Did not find a cmdline Flattened Device Tree
Could not find a valid device tree
1
=> bootm start 100000:kernel 900000:1000 700000; echo $?
## Loading kernel (any) from FIT Image at 00100000 ...
   Trying 'kernel' kernel subimage
     Description:  kernel
     Created:      2023-11-14  22:13:20 UTC
     Type:         Kernel Image
     Compression:  gzip compressed
     Data Start:   0x001000b0
     Data Size:    8762 Bytes = 8.6 KiB
     Architecture: Sandbox
     OS:           Linux
     Load Address: 0x00400000
     Entry Point:  0x00400000
     Hash algo:    sha256
     Hash value:   4744fffcae4a52c01c301f93daf333264da3ca5e54889cdf558559ec4c838d86
   Verifying Hash Integrity ... sha256+ OK
## Flattened Device Tree blob at 00700000
   Booting using the fdt blob at 0x700000
Working FDT set to 700000
0
=> bootm start 100000:kernel 900000 700000; echo $?
## Loading kernel (any) from FIT Image at 00100000 ...
   Trying 'kernel' kernel subimage
     Description:  kernel
     Created:      2023-11-14  22:13:20 UTC
     Type:         Kernel Image
     Compression:  gzip compressed
     Data Start:   0x001000b0
     Data Size:    8762 Bytes = 8.6 KiB
     Architecture: Sandbox
     OS:           Linux
     Load Address: 0x00400000
     Entry Point:  0x00400000
     Hash algo:    sha256
     Hash value:   4744fffcae4a52c01c301f93daf333264da3ca5e54889cdf558559ec4c838d86
   Verifying Hash Integrity ... sha256+ OK
Wrong Ramdisk Image Format
Ramdisk image is corrupt or invalid
1

=== sysboot
$ mkdir extlinux; printf 'default b\nlabel a\n kernel /nosuch\nlabel b\n menu label Bee\n kernel /nosuch2\n append x\n' > extlinux/extlinux.conf; mcopy -s -i mmc0.img@@1M extlinux ::
=> sysboot mmc 0:1 any 100000 /extlinux/extlinux.conf; echo $?
Retrieving file: /extlinux/extlinux.conf
2:	Bee
Retrieving file: /nosuch2
Skipping b for failure retrieving kernel
1:	a
Retrieving file: /nosuch
Skipping a for failure retrieving kernel
0
=> sysboot mmc 0:1 fat 100000 /nosuch; echo $?
Retrieving file: /nosuch
Error reading config file
1
=> sysboot mmc 0:1 bad 100000 /nosuch; echo $?
Invalid filesystem: bad
1
