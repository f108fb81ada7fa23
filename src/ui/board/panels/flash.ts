import { SPI_FLASH } from '../../../../drivers/spi-nor/flash.ts';
import { arrayOf } from '../../../../drivers/spi-nor/index.ts';
import type { DtNode } from '../../../../dts/node.ts';
import { formatSize, hex } from '../../../../lib/numbers.ts';
import { STORE_WRITE } from '../../../../state/storage.ts';
import { locate } from '../../../env/location.ts';
import { PERSISTENCE } from '../../../env/persistence.ts';
import { SCRIPT_STARTED, TYPED } from '../../../shell/events.ts';
import type { Firmware } from '../../../shell/firmware.ts';
import { BLUE, type Line, type Span, type Style } from '../../style.ts';
import { type PanelFactory, type Room, TONES } from '../panel.ts';
import { FlashSurvey } from './flash-survey.ts';

const WEAR_BARS = '▁▂▃▄▅▆▇';
const WRITTEN: Span = { text: '█', style: { fg: [68, BLUE] } };
const ERASED: Span = { text: '·', style: TONES.faint };
/** A map has this many rows at most, and a row of wear under each. */
const MAX_MAP_ROWS = 16;

interface Chip {
  readonly node: DtNode;
  readonly survey: FlashSurvey;
}

/** A copy of the environment. */
interface Copy {
  readonly number: number;
  readonly offset: number;
  readonly size: number;
  readonly state: string;
  readonly style: Style;
}

function copiesOn({ node, survey }: Chip, { slots, tree }: Firmware): Copy[] {
  const { config, active } = slots.get(PERSISTENCE);
  if (config?.location !== 'SPIFlash') return [];
  return config.places.flatMap((place, index) => {
    if (tree.find(place.device) !== node) return [];
    const offset = locate(place, config.size, survey.array.contents.size);
    const found = survey.copyAt(offset, config);
    const isActive = typeof active === 'object' && active.index === index;
    const role = isActive ? 'active' : 'spare';
    const state = found === 'valid' ? role : found;
    const tone = { active: TONES.good, spare: TONES.accent, empty: TONES.faint, 'bad CRC': TONES.bad }[state];
    const style = { ...tone, bold: state === 'active', inverse: state === 'active' };
    return [{ number: index + 1, offset, size: config.size, state, style }];
  });
}

const powerOfTwoUpTo = (limit: number): number => 2 ** Math.floor(Math.log2(Math.max(limit, 1)));

function describeChip({ node, survey }: Chip): string {
  const part = node.string('compatible')?.replace(/^.*,/, '');
  return `${part} ${formatSize(survey.array.contents.size)}`;
}

/** A cell stands for one sector or for several; a sector takes several cells when there is room. */
function mapOf({ survey }: Chip, copies: readonly Copy[], { width, height }: Room): Line[] {
  const { wear, array } = survey;
  const digits = Math.max(hex(array.contents.size - 1).length, 'wear'.length);
  const columns = powerOfTwoUpTo(width - digits - 1);
  const rows = Math.min(powerOfTwoUpTo(height / 2), MAX_MAP_ROWS, Math.ceil(wear.length / columns));
  const sectorsInCell = wear.length / (rows * columns);
  const worst = wear.reduce((most, count) => Math.max(most, count), 0);
  const cells = Array.from({ length: rows * columns }, (_, cell) => {
    const first = Math.floor(cell * sectorsInCell);
    const end = Math.ceil((cell + 1) * sectorsInCell);
    const here = copies.filter(
      ({ offset, size }) => offset < end * array.eraseSize && offset + size > first * array.eraseSize,
    );
    const copy = here.find(({ state }) => state === 'active') ?? here[0];
    const counts = wear.slice(first, end);
    const use = counts.some((_, index) => survey.isWritten(first + index)) ? WRITTEN : ERASED;
    const bar = WEAR_BARS[Math.ceil((Math.max(...counts) / worst) * WEAR_BARS.length) - 1] ?? ' ';
    return { span: copy ? { text: String(copy.number), style: copy.style } : use, bar };
  });
  const lines = Array.from({ length: rows }, (_, row): Line[] => {
    const part = cells.slice(row * columns, (row + 1) * columns);
    const address = hex((row * array.contents.size) / rows, digits);
    const bars = { text: part.map(({ bar }) => bar).join(''), style: TONES.changed };
    return [
      [{ text: `${address} `, style: TONES.faint }, ...part.map(({ span }) => span)],
      [{ text: `${'wear'.padStart(digits)} `, style: TONES.faint }, bars],
    ];
  });
  return [...lines.flat(), legendOf(worst)];
}

/** `worst` is the most erases that a sector has had. */
function legendOf(worst: number): Line {
  const legend = [WRITTEN, { text: ' written  ' }, ERASED, { text: ' erased  ' }];
  if (worst === 0) return legend;
  const tallestBar = { text: WEAR_BARS.slice(-1), style: TONES.changed };
  return [...legend, tallestBar, { text: ` ${worst} erase${worst > 1 ? 's' : ''}` }];
}

function linesOf(chip: Chip, firmware: Firmware, room: Room): Line[] {
  const copies = copiesOn(chip, firmware);
  const rows = copies.map(
    ({ number, offset, state, style }): Line => [
      { text: String(number), style },
      { text: ` environment at 0x${hex(offset)}: ` },
      { text: state, style: { ...style, inverse: false } },
    ],
  );
  return [...mapOf(chip, copies, { ...room, height: room.height - rows.length - 1 }), ...rows];
}

export const flashPanel: PanelFactory = (board) => {
  const { devices, events } = board.firmware;
  const chips = devices.list(SPI_FLASH).map((flash) => ({ node: flash.node, survey: new FlashSurvey(arrayOf(flash)) }));
  const [first] = chips;
  if (!first) return undefined;
  for (const { survey } of chips) {
    const { contents } = survey.array;
    events.on(STORE_WRITE, ({ store, offset, length }) => {
      if (store === contents) survey.forget(offset, length);
    });
    if (typeof contents.spec.file !== 'string') continue;
    // Another program may have written to the file since the last command.
    events.on(SCRIPT_STARTED, ({ origin }) => {
      if (origin === TYPED) survey.forget();
    });
  }
  return {
    title: 'Flash',
    note: () => ({ text: describeChip(first), style: TONES.faint }),
    lines: (room) =>
      chips.flatMap((chip) => {
        const lines = linesOf(chip, board.firmware, { ...room, height: room.height / chips.length });
        // The first chip is named beside the title.
        if (chip === first) return lines;
        const heading: Line = [{ text: describeChip(chip), style: TONES.accent }];
        return [heading, ...lines];
      }),
  };
};
