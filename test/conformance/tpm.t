=== tpm2 starts in steps
=> tpm2 info; tpm2 device; tpm2 state
Sandbox TPM2.x
device 0: Sandbox TPM2.x
init_done=0
=> tpm2 startup TPM2_SU_CLEAR; echo $?
Error: 256
1
=> tpm2 init; tpm2 init; echo $?
Error: -16
1
=> tpm2 self_test full; echo $?
Error: 256
1
=> tpm2 startup bogus; echo $?
Couldn't recognize mode string: bogus
1
=> tpm2 startup TPM2_SU_CLEAR; tpm2 startup TPM2_SU_CLEAR; echo $?
0
=> tpm2 self_test full; tpm2 self_test continue; tpm2 self_test x; echo $?
Couldn't recognize test mode: x
1
=> tpm2 state; tpm2 autostart; echo $?
init_done=1
0
=> tpm2 device 0; tpm2 device 1; echo $?
Couldn't set TPM 1 (rc = 1)
1
=> mw.b 1000 11 20; tpm2 pcr_extend 0 4096; tpm2 pcr_extend 0 0x1000 sha256; tpm2 pcr_read 0 0x2000; md.b 2000 20
PCR #0 extended with 32 byte sha256 digest
 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11
 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11
PCR #0 extended with 32 byte sha256 digest
 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11
 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11
PCR #0 sha256 32 byte content (2 known updates):
 df b0 5b 0f 8e f7 f2 53 a3 e2 da 3d 8b 2d 14 ff
 d9 28 bb a3 1f 91 2c e3 6d 3a 92 9d c8 b8 6d 14
00002000: df b0 5b 0f 8e f7 f2 53 a3 e2 da 3d 8b 2d 14 ff  ..[....S...=.-..
00002010: d9 28 bb a3 1f 91 2c e3 6d 3a 92 9d c8 b8 6d 14  .(....,.m:....m.
=> tpm2 pcr_extend 0 0x1000 bogus; echo $?
tpm2_name_to_algorithm: unsupported algorithm bogus
1
=> tpm2 get_capability 0x6 0x20e 0x3000 4; md.b 3000 20
Capabilities read from TPM:
Property 0x0000020e: 0x00000000
Property 0x0000020f: 0x00000000
Property 0x00000210: 0x00000000
Property 0x00000211: 0x00000000
00003000: 00 00 00 04 00 00 02 0e 00 00 00 00 00 00 02 0f  ................
00003010: 00 00 00 00 00 00 02 10 00 00 00 00 00 00 02 11  ................
=> tpm2 change_auth TPM2_RH_LOCKOUT unicorn; tpm2 clear TPM2_RH_LOCKOUT unicorn; tpm2 clear TPM2_RH_LOCKOUT; echo $?
0

=== a board without an EC, sound or LCD
=> crosec id; crosec init; echo $?
Cannot get cros-ec device (err=-19)
Could not init cros_ec device (err -19)
1
=> sound init; sound play; echo $?
Initialise Audio driver failed (ret=-19)
Sound device failed to play (err=-19)
1
=> lcdputs a; echo $?; setcurs 1 1; echo $?
1
1
=> bmp info 200; bmp display 200; echo $?
There is no valid bmp file at the given address
There is no valid bmp file at the given address
1

=== tpm is another name for tpm2
=> tpm info; tpm device; tpm state
Sandbox TPM2.x
device 0: Sandbox TPM2.x
init_done=0
=> tpm device 0; tpm device 1; echo $?
Couldn't set TPM 1 (rc = 1)
1
=> tpm init; tpm2 state; tpm init; echo $?
init_done=1
Error: -16
1
=> tpm self_test full; echo $?
Error: 256
1
=> tpm autostart; tpm self_test full; echo $?
0
=> mw.b 1000 11 20; tpm pcr_extend 0 0x1000; tpm pcr_read 0 0x2000; md.b 2000 20
PCR #0 extended with 32 byte sha256 digest
 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11
 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11 11
PCR #0 sha256 32 byte content (1 known updates):
 88 78 b1 5a 7d 6a 3a 4f 46 4e 8f 9f 42 59 1d bc
 0c f4 be de a0 ec 30 90 03 d2 b2 ee 53 65 5e f8
00002000: 88 78 b1 5a 7d 6a 3a 4f 46 4e 8f 9f 42 59 1d bc  .x.Z}j:OFN..BY..
00002010: 0c f4 be de a0 ec 30 90 03 d2 b2 ee 53 65 5e f8  ......0.....Se^.
=> tpm change_auth TPM2_RH_LOCKOUT unicorn; echo $?
0
=> tpm clear TPM2_RH_LOCKOUT unicorn; tpm clear TPM2_RH_LOCKOUT; echo $?
0
