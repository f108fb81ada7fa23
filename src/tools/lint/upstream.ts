import type { ByteString } from '../../../lib/bytes.ts';
import { withoutSuffix } from '../../shell/command-table.ts';

/** Commands that U-Boot can be built with. A script may use them although this board lacks some. */
const COMMANDS = new Set(
  `abootimg adc aes avb bcb bind blkcache blkmap bmp bootcount bootdev bootefi bootelf bootflow booti bootm bootmenu
  bootmeth bootp bootstage bootz button cat clk cpu date dcache dfu dhcp dhcp6 dns efidebug erofsload erofsls extension
  fastboot fatinfo fatmkdir fatrm fpga fstype fsuuid fuse gettime go gpio gpt gzwrite i2c icache ide iminfo imxtract
  kaslrseed led ln loadb loads loadx loady lsblk mbr mdio meminfo memsize mii mkdir mmc mmcinfo mtd mtdparts mv nand nboot
  net nfs nvme panic part pci ping pinmux pmic pwm pxe read regulator rm rng rproc rtc sata scsi scsiboot sha1sum
  smbios sntp sysboot tftp tftpboot tftpput timer tpm tpm2 ubi ubifsload ubifsls ubifsmount ubifsumount ums unbind usb
  usbboot uuid virtio wdt wget write xxd`.split(/\s+/),
);

export const isUpstreamCommand = (word: ByteString): boolean => COMMANDS.has(withoutSuffix(word));

/** What distro boot and standard boot set before they run a script. */
export const SET_BY_BOOT_FLOWS: ReadonlySet<string> = new Set([
  'devtype',
  'devnum',
  'distro_bootpart',
  'prefix',
  'filesize',
]);
