// The profile of a board whose own firmware is not known: U-Boot v2026.10-rc2's sandbox, with every modelled command.
import type { ByteString } from '../../lib/bytes.ts';
import { VERSION } from '../../lib/version.ts';
import type { Profile, Variable } from './profile.ts';
import type { Soc } from './soc.ts';

const U_BOOT_VERSION = '2026.10-compatible';

/** Commands that U-Boot can be built with, whether or not they are modelled here. */
const UPSTREAM_COMMANDS: ReadonlySet<ByteString> = new Set(
  `abootimg adc aes avb bcb bind blkcache blkmap bmp bootcount bootdev bootefi bootelf bootflow booti bootm bootmenu
  bootmeth bootp bootstage bootz button cat clk cpu date dcache dfu dhcp dhcp6 dns efidebug erofsload erofsls extension
  fastboot fatinfo fatmkdir fatrm fpga fstype fsuuid fuse gettime go gpio gpt gzwrite i2c icache ide iminfo imxtract
  kaslrseed led ln loadb loads loadx loady lsblk mbr mdio meminfo memsize mii mkdir mmc mmcinfo mtd mtdparts mv nand nboot
  net nfs nvme panic part pci ping pinmux pmic pwm pxe read regulator rm rng rproc rtc sata scsi scsiboot sha1sum
  smbios sntp sysboot tftp tftpboot tftpput timer tpm tpm2 ubi ubifsload ubifsls ubifsmount ubifsumount ums unbind usb
  usbboot uuid virtio wdt wget write xxd`.split(/\s+/),
);

const BOOT_FLOW_VARIABLES: ReadonlySet<ByteString> = new Set([
  'devtype',
  'devnum',
  'distro_bootpart',
  'prefix',
  'filesize',
]);

/** What the built-in profile takes from the board that it is for. */
export interface BoardFacts {
  readonly soc: Soc;
  readonly commands: ReadonlySet<ByteString>;
  readonly customCommands: ReadonlySet<ByteString>;
  readonly defaultEnv: readonly Variable[];
}

/** It has no `envConfigs` yet: those name devices, so they are found once the board has them. */
export function builtInProfile({ soc, commands, customCommands, defaultEnv }: BoardFacts): Profile {
  const defaultOf = (wanted: ByteString) => defaultEnv.findLast(([name]) => name === wanted)?.[1];
  return {
    version: U_BOOT_VERSION,
    signOn: `U-Boot ${U_BOOT_VERSION} (sandboard ${VERSION})`,
    soc,
    commands,
    customCommands,
    possibleCommands: UPSTREAM_COMMANDS,
    bootFlowVariables: BOOT_FLOW_VARIABLES,
    prompt: '=> ',
    maxArgs: 64,
    maxLineLength: 1023,
    defaultEnv,
    envConfigs: [],
    mtdLayout: { mtdids: defaultOf('mtdids'), mtdparts: defaultOf('mtdparts') },
  };
}
