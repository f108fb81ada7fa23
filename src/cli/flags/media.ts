import { writeFileSync } from 'node:fs';
import { SOUND, SOUND_PLAYED } from '../../../drivers/sound/sound.ts';
import { Framebuffer, VIDEO } from '../../../drivers/video/framebuffer.ts';
import { BoardError } from '../../../lib/errors.ts';
import { checkReplaceable, replaceFile } from '../../../state/replace-file.ts';
import { valueFlag } from '../../board/options/flag.ts';
import { defineFlags } from '../flag-group.ts';
import { WavFile } from '../wav-file.ts';

const TITLE = 'Screen and sound';

export const lcdFlags = defineFlags({
  title: TITLE,
  flags: { 'lcd-png': valueFlag('Save what the LCD shows at the end to this file') },
  options: (values) => (values['lcd-png'] === undefined ? {} : { lcd: true }),
  attach({ 'lcd-png': path }, { board }) {
    if (path === undefined) return {};
    checkReplaceable(path);
    const screens = (): Framebuffer[] => board.firmware.devices.list(VIDEO).map((device) => new Framebuffer(device));
    if (screens().length === 0) throw new BoardError("--lcd-png: no driver binds this board's LCD");
    return { close: () => replaceFile(path, (descriptor) => writeFileSync(descriptor, screens()[0]?.png() ?? '')) };
  },
});

export const soundFlags = defineFlags({
  title: TITLE,
  flags: { 'sound-wav': valueFlag('Record what the board plays in this file') },
  attach({ 'sound-wav': path }, { board }) {
    if (path === undefined) return {};
    const { firmware } = board;
    if (firmware.devices.list(SOUND).length === 0) {
      throw new BoardError('--sound-wav: this board has no sandbox,sound node');
    }
    const file = new WavFile(path);
    firmware.events.on(SOUND_PLAYED, (samples) => file.append(samples));
    return file;
  },
});
