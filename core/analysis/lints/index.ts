import { bitOrMask } from './bit-or-mask';
import { byteOrder } from './byte-order';
import { calleeSaved } from './callee-saved';
import { clobberedRegister } from './clobbered-register';
import { emulatorOnly } from './emulator-only';
import { extensionContract } from './extension-contract';
import { headerMismatch } from './header-mismatch';
import { interruptHandler } from './interrupt-handler';
import type { Lint } from './lint';
import { misalignedCode } from './misaligned-code';
import { missingArgument } from './missing-argument';
import { protectedFlash } from './protected-flash';
import { pushallPopall } from './pushall-popall';
import { registerOrNumber } from './register-or-number';
import { runsIntoData } from './runs-into-data';
import { signedCompare } from './signed-compare';
import { skippedMacro } from './skipped-macro';
import { stackImbalance } from './stack-imbalance';
import { stockFlash } from './stock-flash';
import { systemSram } from './system-sram';
import { timerMismatch } from './timer-mismatch';
import { unknownRoutine } from './unknown-routine';
import { unreachableCode } from './unreachable-code';
import { unusedLabel } from './unused-label';
import { vendorBuild } from './vendor-build';
import { wrongAddress } from './wrong-address';
import { wrongBit } from './wrong-bit';
import { wrongChip } from './wrong-chip';
import { wrongPointer } from './wrong-pointer';
import { wrongVector } from './wrong-vector';

/** In the order of the manual. Each is in the file named after its code, whose first comment is its entry. */
export const LINTS: readonly Lint[] = [
  clobberedRegister,
  missingArgument,
  calleeSaved,
  stackImbalance,
  pushallPopall,
  extensionContract,
  timerMismatch,
  wrongAddress,
  wrongPointer,
  registerOrNumber,
  bitOrMask,
  wrongBit,
  byteOrder,
  signedCompare,
  skippedMacro,
  interruptHandler,
  wrongVector,
  protectedFlash,
  stockFlash,
  systemSram,
  wrongChip,
  unreachableCode,
  runsIntoData,
  misalignedCode,
  headerMismatch,
  unknownRoutine,
  emulatorOnly,
  vendorBuild,
  unusedLabel,
];
