import { BoardError } from '../../../lib/errors.ts';
import { MiB } from '../../../lib/numbers.ts';
import { DEFAULT_ENV_SIZE, type EnvLocation } from '../location.ts';

/** Memory that another processor has filled. A copy's offset is its address. */
export const remoteLocation: EnvLocation = {
  name: 'Remote',
  readOnly: true,
  defaults: ({ ram }) => ({
    size: DEFAULT_ENV_SIZE,
    header: 'plain',
    scheme: 'count',
    places: [{ device: 'memory', offset: ram.base + MiB }],
  }),
  open: ({ ram }, { offset }, size) => ({
    // An address of one cell with its top bit set was read as a negative offset.
    read: () => ram.read(offset < 0 ? offset >>> 0 : offset, size),
    write() {
      throw new BoardError('a remote environment is read-only', 'EROFS');
    },
  }),
};
