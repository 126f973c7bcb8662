import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debuggee } from '../debuggee';
import { dumpRegistersLines } from '../dumps';
import { callArguments, callResults } from './call-arguments';
import { lineOperands } from './operands';
import { peripherals } from './peripherals';
import { flags, pointersAndPairs, registers, statusRegister } from './registers';
import { stackBytes } from './stack';
import { dataLabels, parseBuffer, programData, systemVariables, userVariables } from './system';
import { folder, type Variable } from './variable';

/** Names of one width keep the columns in line. */
function dumpRows(debuggee: Debuggee): Variable[] {
  const lines = dumpRegistersLines(debuggee.emulator);
  return lines.map((value, index) => ({ name: String(index + 1).padStart(String(lines.length).length, '0'), value }));
}

/**
 * The same for every frame, since the chip has one set of registers. Editors open the first scope that is not
 * expensive, so a short one comes first. VS Code does it again at each stop, and so is offered one only until it has.
 */
export function scopesOf(debuggee: Debuggee): DebugProtocol.Scope[] {
  const { program, emulator, references, stopwatches, controller } = debuggee;
  const call = callArguments(program);
  const results = callResults(program, controller.halt);
  const line = folder('This line', () => {
    debuggee.hasOpenedLineScope = true;
    return lineOperands(debuggee.program, controller.halt);
  });
  const registerScope = folder('Registers', () => registers(debuggee.program));
  const scopes = [
    results,
    call,
    line,
    registerScope,
    folder('Pointers and pairs', () => pointersAndPairs(debuggee.program)),
    folder('Flags', () => [statusRegister(program), ...flags(program)]),
    folder('Stack', () => stackBytes(debuggee.program)),
    folder('Time', () => stopwatches.variables()),
    dataLabels(program).length > 0 && folder('Data', () => programData(debuggee.program)),
    !emulator.bare && folder('MIRTOS', () => systemVariables(emulator)),
    !emulator.bare && folder('uVars', () => userVariables(emulator)),
    !emulator.bare && folder('Parse buffer', () => parseBuffer(emulator)),
    folder('Peripherals', () => peripherals(emulator.machine)),
    folder('DumpRegs', () => dumpRows(debuggee)),
  ];
  const opens = (scope: Variable): boolean =>
    !program.launch.__terminal ||
    scope === call ||
    scope === results ||
    (scope === line && !debuggee.hasOpenedLineScope);
  return scopes
    .filter((scope) => !!scope)
    .map((scope) => ({
      name: scope.name,
      presentationHint: scope === call ? 'arguments' : scope === registerScope ? 'registers' : undefined,
      variablesReference: references.of('scope', scope),
      expensive: !opens(scope),
    }));
}
