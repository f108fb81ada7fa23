import { hex } from '../../../lib/numbers.ts';
import type { Handoff, HandoffPiece } from './handoff.ts';

const LABEL_WIDTH = 10;

/** What a person reads at the end of a boot. */
export function summarize(handoff: Handoff): string {
  const { os, entry, configuration, bootargs, warnings = [] } = handoff;
  const target = os === 'efi' ? 'an EFI application' : os;
  const rows = [
    ...pieceRows(os === 'efi' ? 'image' : 'kernel', handoff.kernel),
    ...pieceRows('initrd', handoff.initrd),
    ...pieceRows('fdt', handoff.fdt),
    row('bootargs', bootargs || '(none)'),
    ...pcrRows(handoff.pcrs ?? {}),
    ...warnings.map((warning) => row('warning', warning)),
  ];
  const chosen = configuration === undefined ? '' : `, configuration ${configuration}`;
  return `Handoff to ${target} at 0x${hex(entry, 8)}${chosen}\n${rows.join('')}`;
}

function pieceRows(label: string, piece: HandoffPiece | undefined): string[] {
  if (!piece) return [row(label, '(none)')];
  const { address, size, sha256, source = 'RAM', image } = piece;
  const from = image === undefined ? source : `${source} (image ${image})`;
  return [row(label, `0x${hex(address, 8)}, ${size} bytes, from ${from}`), row('', `sha256 ${sha256}`)];
}

/** Neighbours that have one value share a row. */
function pcrRows(pcrs: NonNullable<Handoff['pcrs']>): string[] {
  const firsts = Object.keys(pcrs)
    .map(Number)
    .filter((index) => pcrs[index - 1] !== pcrs[index]);
  return firsts.map((first) => {
    let last = first;
    while (pcrs[last + 1] === pcrs[first]) last++;
    const label = last > first ? `pcr ${first}-${last}` : `pcr ${first}`;
    return row(label, pcrs[first] ?? '');
  });
}

function row(label: string, text: string): string {
  return `  ${label.padEnd(LABEL_WIDTH)}${text}\n`;
}
