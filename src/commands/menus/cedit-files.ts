import { writeBlob } from '../../../dts/blob.ts';
import type { CompiledTree } from '../../../dts/compile.ts';
import { loadTree } from '../../../dts/load.ts';
import { type ByteString, decodeUtf8, encodeUtf8 } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { buildExpo } from '../../expo/build.ts';
import { readCommentedIds, withEnums } from '../../expo/ids.ts';
import { currentCedit, loadExpo } from '../../expo/loaded.ts';
import { describeProblem } from '../../expo/problems.ts';
import { readFromTree, writeToTree } from '../../expo/storage.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { reportFailure } from '../../storage/fs/failures.ts';
import { type Mount, MountFailure, readFile, requireMount, writeFile } from '../../storage/fs/mount.ts';
import { describeCode, explained, takeValues } from './outcomes.ts';

const FILE_ARGUMENTS = { usage: '<interface> <dev[:part]> <file>', minArgs: 3, maxArgs: 4 } as const;

/** U-Boot has the same last word for a bad disk and a bad file. */
function openFile(
  firmware: Firmware,
  [iface = '', devPart, path = '']: readonly ByteString[],
): { mount: Mount; bytes: Uint8Array } {
  const notFound = (): BoardError => new BoardError('File not found', 'ENOENT');
  const mount = attempt(() => requireMount(firmware, iface, devPart));
  if (mount instanceof MountFailure) throw notFound();
  if (mount instanceof BoardError) throw mount;
  const bytes = attempt(() => readFile(mount, path));
  if (!(bytes instanceof BoardError)) return { mount, bytes };
  reportFailure(firmware, bytes);
  throw notFound();
}

function readTree(firmware: Firmware, args: readonly ByteString[]): CompiledTree {
  const { mount, bytes } = openFile(firmware, args);
  const [_interface, _devPart, path = ''] = args;
  const read = (name: string): Uint8Array | undefined =>
    mount.filesystem.stat(encodeUtf8(name)) && readFile(mount, encodeUtf8(name));
  const file = decodeUtf8(path);
  const tree = attempt(() => loadTree(bytes, { file, read: withEnums(read), defines: readCommentedIds(bytes, file) }));
  if (!(tree instanceof BoardError)) return tree;
  firmware.console.println(encodeUtf8(tree.message));
  throw new BoardError('Cannot create oftree');
}

export const load = defineCommand({
  name: 'load',
  summary: 'load a layout (.dtb or .dts), with each menu on its first item',
  ...FILE_ARGUMENTS,
  run(firmware, args) {
    const { root, locate } = readTree(firmware, args);
    const { expo, problems } = buildExpo(root);
    for (const problem of problems) {
      const message = describeProblem(problem, decodeUtf8(args[2] ?? ''), locate);
      if (problem.severity === 'fatal') firmware.console.println(encodeUtf8(message));
      else firmware.events.emit(WARNING, { rule: 'expo-layout', message, fix: 'Correct the layout.' });
    }
    const code = problems.find(({ severity }) => severity === 'fatal')?.code ?? 'EINVAL';
    if (!expo) throw new BoardError(`Failed to build expo: ${describeCode(code)}`, code);
    loadExpo(firmware, expo);
  },
});

export const readFdt = defineCommand({
  name: 'read_fdt',
  summary: 'take the settings from a devicetree file',
  ...FILE_ARGUMENTS,
  run(firmware, args) {
    const { root } = readTree(firmware, args);
    const cedit = currentCedit(firmware);
    const values = explained(firmware, 'Failed to read settings', () => readFromTree(cedit, root));
    takeValues(firmware, values);
  },
});

export const writeFdt = defineCommand({
  name: 'write_fdt',
  summary: 'write the settings to a devicetree file',
  ...FILE_ARGUMENTS,
  run(firmware, [iface = '', devPart, path = '']) {
    const blob = writeBlob({ root: writeToTree(currentCedit(firmware)), reservations: [], bootCpu: 0 });
    const mount = requireMount(firmware, iface, devPart);
    const failure = attempt(() => writeFile(mount, path, blob));
    if (!failure) return;
    reportFailure(firmware, failure, { mount, action: 'write', path, length: blob.length });
    throw new BoardError(`** Unable to write file ${path} **`, failure.code);
  },
});
