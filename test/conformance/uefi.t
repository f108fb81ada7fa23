=== attributes and values
=> setenv -e A one; echo $?
{*}No EFI variables loaded
## Failed to set EFI variable (not found)
1
=> printenv -e A
Error: "A" not defined
=> setenv -e -bs B one two; printenv -e B
B:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0x6
    00000000: 6f 6e 65 74 77 6f                                onetwo
=> setenv -e -rt C one; echo $?
## Failed to set EFI variable (invalid parameter)
1
=> setenv -e -nv C one; echo $?
## Failed to set EFI variable (invalid parameter)
1
=> setenv -e -nv -bs C one; echo $?; printenv -e C
0
C:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    NV|BS, DataSize = 0x3
    00000000: 6f 6e 65                                         one
=> setenv -e -bs C two; echo $?
## Failed to set EFI variable (invalid parameter)
1
=> setenv -e -nv -bs -a C two; echo $?; printenv -e C
0
C:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    NV|BS, DataSize = 0x6
    00000000: 6f 6e 65 74 77 6f                                onetwo
=> setenv -e -nv -bs -a D two; echo $?; printenv -e D
0
D:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    NV|BS, DataSize = 0x3
    00000000: 74 77 6f                                         two
=> setenv -e -nv -bs -a C; echo $?; printenv -e -n C
0
C:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    NV|BS, DataSize = 0x6
=> setenv -e -bs C; echo $?
0
=> setenv -e C; echo $?; printenv -e C; echo $?
## Failed to set EFI variable (not found)
1
Error: "C" not defined
1
=> setenv -e C; echo $?
## Failed to set EFI variable (not found)
1
=> setenv -e -bs H =0x1234 =H0a0b '=S"str"' '=L"wide"' '="q"'; printenv -e H
H:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0x10
    00000000: 34 12 0a 0b 73 74 72 3d 4c 22 77 69 64 65 22 71  4...str=L"wide"q
=> setenv -e -bs H =0x12 =0x123456 =0x0123456789abcdef =Sab =Lab; echo $?; printenv -e H
0
H:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0x15
    00000000: 12 56 34 12 00 ef cd ab 89 67 45 23 01 3d 53 61  .V4......gE#.=Sa
    00000010: 62 3d 4c 61 62                                   b=Lab
=> setenv -e -bs H =0x123; echo $?; printenv -e H
## Failed to process an argument, =0x123
1
H:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0x15
    00000000: 12 56 34 12 00 ef cd ab 89 67 45 23 01 3d 53 61  .V4......gE#.=Sa
    00000010: 62 3d 4c 61 62                                   b=Lab
=> setenv -e -bs H =Hzz; echo $?
Error: illegal hexadecimal string
## Failed to process an argument, =Hzz
1
=> setenv -e -bs H =0x112233445566778899; echo $?
## Failed to process an argument, =0x112233445566778899
1
=> setenv -e -bs H =x; echo $?; printenv -e H
0
H:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0x2
    00000000: 3d 78                                            =x
=> setenv -e -bs H '=L\"wide\"' '=S\"s\"' '=\"q\"'; printenv -e H
H:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0xa
    00000000: 3d 4c 22 77 69 64 65 22 73 71                    =L"wide"sq
=> mw.b 1000 41 20; setenv -e -bs -i 1000:14 I; printenv -e I
I:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0x14
    00000000: 41 41 41 41 41 41 41 41 41 41 41 41 41 41 41 41  AAAAAAAAAAAAAAAA
    00000010: 41 41 41 41                                      AAAA
=> setenv -e -bs -v -i 1000:4 I; echo $?
GUID: 8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
Attributes: 0x2
Value:
    00000000: 41 41 41 41                                      AAAA
0
=> setenv -e -bs -rt -nv -v V value; echo $?
GUID: 8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
Attributes: 0x7
Value:
    00000000: 76 61 6c 75 65                                   value
0
=> setenv -e -v V; echo $?
GUID: 8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
Attributes: 0x0
0
=> setenv -e -bs -i 1000,4 I; echo $?
{...}
Usage:
{...}
=> setenv -e -bs -i 1000:0 I; echo $?; printenv -e I
0
Error: "I" not defined
=> setenv -e -bs -i 1000:4 I extra; echo $?; printenv -e I
0
I:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0x4
    00000000: 41 41 41 41                                      AAAA
=> setenv -e -bs -guid bogus X y; echo $?
{...}
Usage:
{...}
=> setenv -e -bs -x X y; echo $?
{...}
Usage:
{...}
=> setenv -e; echo $?
{...}
Usage:
{...}
=> setenv -e -bs -rt SecureBoot 1; echo $?
## Failed to set EFI variable (read only)
1
=> setenv -e SecureBoot; echo $?
## Failed to set EFI variable (read only)
1
=> setenv -e -bs -rt -nv -at T value; echo $?
## Failed to set EFI variable (validation failed)
1
=> setenv -e -bs -rt -nv PK value; echo $?
## Failed to set EFI variable (invalid parameter)
1
=> setenv -e -bs -rt -nv -v db value; echo $?
GUID: d719b2cb-3d3a-4596-a3bc-dad00e67656f (EFI_IMAGE_SECURITY_DATABASE_GUID)
Attributes: 0x7
Value:
    00000000: 76 61 6c 75 65                                   value
## Failed to set EFI variable (invalid parameter)
1
=> setenv -e -bs -guid 11111111-2222-3333-4444-555555555555 A other; printenv -e A
A:
    11111111-2222-3333-4444-555555555555 (11111111-2222-3333-4444-555555555555)
    BS, DataSize = 0x5
    00000000: 6f 74 68 65 72                                   other
=> printenv -e -guid 11111111-2222-3333-4444-555555555555; echo $?
A:
    11111111-2222-3333-4444-555555555555 (11111111-2222-3333-4444-555555555555)
    BS, DataSize = 0x5
    00000000: 6f 74 68 65 72                                   other
0
=> printenv -e -n -guid 11111111-2222-3333-4444-555555555556; echo $?
0
=> printenv -e -guid bogus A; echo $?
{...}
Usage:
{...}
=> printenv -e -n B nosuch; echo $?
B:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0x6
0
=> printenv -e -n nosuch other; echo $?
0
=> printenv -e -n H B
B:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0x6
H:
    8be4df61-93ca-11d2-aa0d-00e098032b8c (EFI_GLOBAL_VARIABLE_GUID)
    BS, DataSize = 0xa
=> env print -e -n -all B
{...}
Usage:
{...}
=> setenv -e -bs -i 100000:20000 Big; echo $?
## Failed to set EFI variable (out of memory)
1
=> setenv -e -bs -ro R r; printenv -e -n R; setenv -e -bs R s
{...}
Usage:
{...}
=> setenv -f -e -bs F x; echo $?
{...}
Usage:
{...}
=> env set -e -bs -guid d719b2cb-3d3a-4596-a3bc-dad00e67656f G x; env print -e -n G
G:
    d719b2cb-3d3a-4596-a3bc-dad00e67656f (EFI_IMAGE_SECURITY_DATABASE_GUID)
    BS, DataSize = 0x1

=== kept on the system partition
$ truncate -s 0 mmc0.img; truncate -s 8M mmc0.img; sgdisk -n 1:2048:0 -t 1:ef00 mmc0.img >/dev/null; mkfs.vfat --offset 2048 mmc0.img 7168 >/dev/null
=> setenv -e -nv -bs -rt -guid 11111111-2222-3333-4444-555555555555 Colour blue; echo $?
{*}No EFI variables loaded
0
@ restart
=> printenv -e Colour
Colour:
    11111111-2222-3333-4444-555555555555 (11111111-2222-3333-4444-555555555555)
    NV|BS|RT, DataSize = 0x4
    00000000: 62 6c 75 65                                      blue
$ mdel -i mmc0.img@@1M ::ubootefi.var; echo rubbishrubbishrubbishrubbishrubbish > r; mcopy -i mmc0.img@@1M r ::ubootefi.var
@ restart
=> printenv -e Colour
{*}Invalid EFI variables file
Error: "Colour" not defined
