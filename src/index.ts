// The public API. What is here keeps working in every later release; test/api.snapshot.txt is its reviewed form.
export { BoardError } from '../lib/errors.ts';
export type {
  ChipCells,
  ChipContext,
  CommandContext,
  CustomCommand,
  CustomI2cChip,
  CustomSpiChip,
  I2cChipModel,
  SpiChipModel,
} from './board/access/extension-types.ts';
export type { EcDevice, GpioLine, Lcd, PacketDevice } from './board/access/peripheral-types.ts';
export type {
  AccessFault,
  BoardAccess,
  BoardClock,
  Disk,
  FlashMedium,
  I2cDevice,
  Medium,
  Memory,
  NandDevice,
  SpiDevice,
  Variables,
  WearFault,
} from './board/access/types.ts';
export type { Image } from './board/setup.ts';
export type { Handoff, HandoffPiece } from './boot/handoff/handoff.ts';
export { createBoard } from './testing/library/board.ts';
export { createFlashChip, type FlashChip } from './testing/library/flash-chip.ts';
export type {
  Board,
  BoardEvents,
  BootRunOptions,
  CreateBoardOptions,
  Key,
  RunOptions,
  RunResult,
  ScriptLine,
  Session,
} from './testing/library/types.ts';
export { sweepPowerCuts } from './testing/power-cuts/sweep.ts';
export type { CutFailure, SweepOptions, SweepResult } from './testing/power-cuts/types.ts';
