import { defineSlot } from '../../../lib/slots.ts';
import type { MtdVariables } from './table.ts';

/**
 * `mtdids` and `mtdparts` of the default environment. They stand for the firmware's build configuration, so they are
 * kept in `outside`, and the environment's own location is found by them.
 */
export const DEFAULT_LAYOUT = defineSlot((): MtdVariables => ({ mtdids: undefined, mtdparts: undefined }));
