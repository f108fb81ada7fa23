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
} from './api/access/extension-types.ts';
export type { EcDevice, GpioLine, Lcd, PacketDevice } from './api/access/peripheral-types.ts';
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
} from './api/access/types.ts';
export { createBoard } from './api/board.ts';
export { createFlashChip, type FlashChip } from './api/flash-chip.ts';
export type { CreateBoardOptions } from './api/options.ts';
export type {
  Board,
  BoardEvents,
  BootRunOptions,
  Key,
  RunOptions,
  RunResult,
  ScriptLine,
  Session,
} from './api/types.ts';
export type { Image } from './board/setup.ts';
export type { Handoff, HandoffPiece } from './boot/handoff/handoff.ts';
export { sweepPowerCuts } from './tools/power-cuts/sweep.ts';
export type { CutFailure, SweepOptions, SweepResult } from './tools/power-cuts/types.ts';
