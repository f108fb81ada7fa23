import type { ByteString } from '../../../lib/bytes.ts';
import { toCalendar } from '../../../lib/calendar.ts';
import { formatSize } from '../../../lib/numbers.ts';

interface Term {
  /** In a legacy header. */
  readonly code: number;
  /** In a FIT. */
  readonly name: string;
  /** On the console. */
  readonly title: string;
}

/** The values of one field of an image. */
class Vocabulary {
  readonly #terms: readonly Term[];

  constructor(
    rows: readonly (readonly [code: number, name: string, title: string])[],
    private readonly unknownTitle: string,
  ) {
    this.#terms = rows.map(([code, name, title]) => ({ code, name, title }));
  }

  /** The name of an unknown code is its number. */
  name(code: number): string {
    return this.#terms.find((term) => term.code === code)?.name ?? String(code);
  }

  code(name: ByteString | undefined): number | undefined {
    return this.#terms.find((term) => term.name === name)?.code;
  }

  title(name: ByteString | undefined): string {
    return this.#terms.find((term) => term.name === name)?.title ?? this.unknownTitle;
  }
}

export const SYSTEMS = new Vocabulary(
  [
    [0, 'invalid', 'Invalid OS'],
    [1, 'openbsd', 'OpenBSD'],
    [2, 'netbsd', 'NetBSD'],
    [3, 'freebsd', 'FreeBSD'],
    [5, 'linux', 'Linux'],
    [14, 'vxworks', 'VxWorks'],
    [16, 'qnx', 'QNX'],
    [17, 'u-boot', 'U-Boot'],
    [18, 'rtems', 'RTEMS'],
    [21, 'integrity', 'INTEGRITY'],
    [22, 'ose', 'Enea OSE'],
    [23, 'plan9', 'Plan 9'],
    [24, 'openrtos', 'OpenRTOS'],
    [25, 'arm-trusted-firmware', 'ARM Trusted Firmware'],
    [26, 'tee', 'Trusted Execution Environment'],
    [27, 'opensbi', 'RISC-V OpenSBI'],
    [28, 'efi', 'EFI Firmware'],
    [29, 'elf', 'ELF Image'],
  ],
  'Unknown OS',
);

export const ARCHITECTURES = new Vocabulary(
  [
    [0, 'invalid', 'Invalid ARCH'],
    [1, 'alpha', 'Alpha'],
    [2, 'arm', 'ARM'],
    [3, 'x86', 'Intel x86'],
    [4, 'ia64', 'IA64'],
    [5, 'mips', 'MIPS'],
    [6, 'mips64', 'MIPS 64 Bit'],
    [7, 'powerpc', 'PowerPC'],
    [7, 'ppc', 'PowerPC'],
    [8, 's390', 'IBM S390'],
    [9, 'sh', 'SuperH'],
    [10, 'sparc', 'SPARC'],
    [11, 'sparc64', 'SPARC 64 Bit'],
    [12, 'm68k', 'M68K'],
    [14, 'microblaze', 'MicroBlaze'],
    [15, 'nios2', 'NIOS II'],
    [16, 'blackfin', 'Blackfin'],
    [17, 'avr32', 'AVR32'],
    [19, 'sandbox', 'Sandbox'],
    [20, 'nds32', 'NDS32'],
    [21, 'or1k', 'OpenRISC 1000'],
    [22, 'arm64', 'AArch64'],
    [23, 'arc', 'ARC'],
    [24, 'x86_64', 'AMD x86_64'],
    [25, 'xtensa', 'Xtensa'],
    [26, 'riscv', 'RISC-V'],
  ],
  'Unknown Architecture',
);

export const TYPES = new Vocabulary(
  [
    [0, 'invalid', 'Invalid Image'],
    [1, 'standalone', 'Standalone Program'],
    [2, 'kernel', 'Kernel Image'],
    [3, 'ramdisk', 'RAMDisk Image'],
    [4, 'multi', 'Multi-File Image'],
    [5, 'firmware', 'Firmware'],
    [6, 'script', 'Script'],
    [7, 'filesystem', 'Filesystem Image'],
    [8, 'flat_dt', 'Flat Device Tree'],
    [14, 'kernel_noload', 'Kernel Image (no loading done)'],
    [20, 'x86_setup', 'x86 setup.bin'],
    [29, 'fpga', 'FPGA Image'],
    [31, 'tee', 'Trusted Execution Environment Image'],
    [32, 'firmware_ivt', 'Firmware with HABv4 IVT'],
    [38, 'copro', 'Coprocessor Image'],
  ],
  'Unknown Image',
);

export const COMPRESSIONS = new Vocabulary(
  [
    [0, 'none', 'uncompressed'],
    [1, 'gzip', 'gzip compressed'],
    [2, 'bzip2', 'bzip2 compressed'],
    [3, 'lzma', 'lzma compressed'],
    [4, 'lzo', 'lzo compressed'],
    [5, 'lz4', 'lz4 compressed'],
    [6, 'zstd', 'zstd compressed'],
  ],
  'Unknown Compression',
);

export function describeSize(bytes: number): string {
  return `${bytes} Bytes = ${formatSize(bytes)}`;
}

export function describeTime(unixSeconds: number): string {
  const { year, month, day, hour, minute, second } = toCalendar(unixSeconds);
  const two = (value: number, padding = '0'): string => String(value).padStart(2, padding);
  return `${year}-${two(month)}-${two(day)}  ${two(hour, ' ')}:${two(minute)}:${two(second)} UTC`;
}
