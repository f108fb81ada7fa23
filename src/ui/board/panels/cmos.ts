import type { Device } from '../../../../drivers/model/driver.ts';
import { peekRegisters } from '../../../../drivers/rtc/chip.ts';
import { CMOS_SIZE, decodeTime, TIME_END, TIME_START } from '../../../../drivers/rtc/registers.ts';
import { RTC } from '../../../../drivers/rtc/rtc.ts';
import { isFilledWith, toByteString } from '../../../../lib/bytes.ts';
import { hex } from '../../../../lib/numbers.ts';
import type { Firmware } from '../../../shell/firmware.ts';
import type { Line, Style } from '../../style.ts';
import { type PanelFactory, type Room, TONES } from '../panel.ts';

/** The offset, the bytes and their text. */
const columnsFor = (bytes: number): number => 3 + bytes * 3 + 2 + bytes;

function clocksOf({ devices }: Firmware): { name: string; chip: Device }[] {
  return devices.list(RTC).flatMap(({ name, node }) => {
    const chip = devices.at(node.follow('sandbox,emul'));
    return chip ? [{ name, chip }] : [];
  });
}

function timeOf(chip: Device): string {
  const { hour, minute, second } = decodeTime(peekRegisters(chip).subarray(TIME_START));
  return [hour, minute, second].map((part) => String(part).padStart(2, '0')).join(':');
}

function styleOf(register: number, byte: number): Style {
  if (register >= TIME_START && register < TIME_END) return TONES.accent;
  return byte ? { bold: true } : TONES.faint;
}

function rowOf(start: number, bytes: Buffer): Line {
  const cells = Array.from(bytes, (byte, index) => ({ text: ` ${hex(byte, 2)}`, style: styleOf(start + index, byte) }));
  const text = toByteString(bytes).replace(/[^ -~]/g, '.');
  return [{ text: `${hex(start, 2)}:`, style: TONES.faint }, ...cells, { text: `  ${text}`, style: TONES.faint }];
}

/** Rows of zeros are left out, from the end, as far as room is short. */
function dump(registers: Buffer, { width, height }: Room): Line[] {
  const step = width >= columnsFor(16) ? 16 : 8;
  const starts = Array.from({ length: CMOS_SIZE / step }, (_, row) => row * step);
  const bytesAt = (start: number): Buffer => registers.subarray(start, start + step);
  const blank = starts.filter((start) => start >= TIME_END && isFilledWith(bytesAt(start), 0));
  const omitted = starts.length > height ? blank.slice(-(starts.length + 1 - Math.floor(height))) : [];
  const rows = starts.filter((start) => !omitted.includes(start)).map((start) => rowOf(start, bytesAt(start)));
  return omitted.length ? [...rows, [{ text: 'The other bytes are 00.', style: TONES.faint }]] : rows;
}

export const cmosPanel: PanelFactory = (board) => {
  if (clocksOf(board.firmware).length === 0) return undefined;
  return {
    title: 'CMOS',
    note() {
      const [first] = clocksOf(board.firmware);
      return first && { text: `${first.name} ${timeOf(first.chip)}`, style: TONES.faint };
    },
    lines(room) {
      const clocks = clocksOf(board.firmware);
      return clocks.flatMap(({ name, chip }, index) => {
        const rows = dump(peekRegisters(chip), { ...room, height: room.height / clocks.length });
        // The first clock is named beside the title.
        if (index === 0) return rows;
        const heading: Line = [{ text: `${name} ${timeOf(chip)}`, style: TONES.accent }];
        return [heading, ...rows];
      });
    },
  };
};
