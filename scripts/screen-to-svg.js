// Draws the screen of an @xterm/headless terminal as SVG. Lines and blocks are shapes, so that they join in any font.
const CELL = { width: 9, height: 19 };
const MARGIN = 12;
const DEFAULTS = { fg: '#d8dee9', bg: '#14181f' };
const BASIC = '000000 e5645a 7fc46a e0b84c 4f8fe0 c678dd 56c0d0 d8dee9'.split(' ');

/** The arms of each character of a box. */
const ARMS = {
  '─': 'lr',
  '│': 'ud',
  '┌': 'rd',
  '┐': 'ld',
  '└': 'ru',
  '┘': 'lu',
  '├': 'udr',
  '┤': 'udl',
  '┬': 'lrd',
  '┴': 'lru',
};
const EIGHTHS = '▁▂▃▄▅▆▇█';

function paletteColor(index) {
  if (index < 16) return `#${BASIC[index % 8]}`;
  const cube = [36, 6, 1].map((unit) => Math.floor((index - 16) / unit) % 6).map((step) => step && 55 + 40 * step);
  const levels = index < 232 ? cube : Array(3).fill(8 + 10 * (index - 232));
  return `#${Buffer.from(levels).toString('hex')}`;
}

function readCell(cell, x, isCursor) {
  const fg = cell.isFgDefault() ? DEFAULTS.fg : paletteColor(cell.getFgColor());
  const bg = cell.isBgDefault() ? DEFAULTS.bg : paletteColor(cell.getBgColor());
  const colors = Boolean(cell.isInverse()) === isCursor ? { fg, bg } : { fg: bg, bg: fg };
  const text = cell.getChars() || ' ';
  const font = `${cell.isBold() ? ' font-weight="bold"' : ''}${cell.isUnderline() ? ' text-decoration="underline"' : ''}`;
  return { x, text, font, ...colors, shape: text in ARMS || EIGHTHS.includes(text) ? text : '' };
}

/** Neighbours that have the same key. */
function runsOf(cells, keyOf) {
  const runs = [];
  for (const cell of cells) {
    if (runs.length && keyOf(runs.at(-1)[0]) === keyOf(cell)) runs.at(-1).push(cell);
    else runs.push([cell]);
  }
  return runs;
}

const rect = (x, y, width, height, fill) =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`;

function drawRun(run, top) {
  const [{ x, fg, font, shape }] = run;
  const [left, width] = [x * CELL.width, run.length * CELL.width];
  if (shape in ARMS) {
    const [middle, centre] = [top + CELL.height / 2, left + CELL.width / 2];
    const ends = { l: `H${left}`, r: `H${left + width}`, u: `V${top}`, d: `V${top + CELL.height}` };
    return `<path d="${[...ARMS[shape]].map((arm) => `M${centre} ${middle}${ends[arm]}`).join('')}" stroke="${fg}"/>`;
  }
  if (shape) {
    const height = Math.round(((EIGHTHS.indexOf(shape) + 1) * CELL.height) / 8);
    return rect(left, top + CELL.height - height, width, height, fg);
  }
  if (run[0].text === ' ') return '';
  const word = run.map(({ text }) => text.replace(/[<>&]/, (character) => `&#${character.charCodeAt(0)};`)).join('');
  return `<text x="${left}" y="${top + 14}" textLength="${width}" fill="${fg}"${font}>${word}</text>`;
}

export function screenToSvg(screen, { title, showCursor = false }) {
  const { active } = screen.buffer;
  const rows = Array.from({ length: screen.rows }, (_, y) => {
    const line = active.getLine(active.baseY + y);
    const isCursor = (x) => showCursor && x === active.cursorX && y === active.cursorY;
    const cells = Array.from({ length: screen.cols }, (_, x) => readCell(line.getCell(x), x, isCursor(x)));
    const top = y * CELL.height;
    const grounds = runsOf(cells, ({ bg }) => bg)
      .filter(([{ bg }]) => bg !== DEFAULTS.bg)
      .map((run) => rect(run[0].x * CELL.width, top, run.length * CELL.width, CELL.height, run[0].bg));
    const keyOf = ({ x, text, fg, font, shape }) =>
      [text === ' ', fg, font, shape, /[ud]/.test(ARMS[shape] ?? '') && x].join();
    return [...grounds, ...runsOf(cells, keyOf).map((run) => drawRun(run, top))].join('');
  });
  const [width, height] = [screen.cols * CELL.width + 2 * MARGIN, screen.rows * CELL.height + 2 * MARGIN];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${title}</title>`,
    `<rect width="${width}" height="${height}" rx="8" fill="${DEFAULTS.bg}"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})" shape-rendering="crispEdges" font-size="15" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">`,
    ...rows,
    '</g>',
    '</svg>\n',
  ].join('\n');
}
