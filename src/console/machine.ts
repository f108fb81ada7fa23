import type { Hardware } from '../../drivers/model/driver.ts';
import type { Slots } from '../../lib/slots.ts';
import type { Profile } from '../profile/profile.ts';
import type { Console } from './console.ts';

/** The board with its profile and a console: what the layers below the shell are handed. */
export interface Machine extends Hardware {
  readonly profile: Profile;
  readonly console: Console;
  /** The firmware's own variables: copied by a fork, lost at a reset. */
  readonly slots: Slots;
}
