export { allForms, formOfOpcode, formsOf, MNEMONICS } from './catalogue';
export { decode, encode } from './codec';
export { disassemble, type Disassembly, type DisassemblyOptions, formatInstruction } from './disassemble';
export { cyclesOf, flagsRead, flagsWritten, registersRead, registersWritten, targetOf } from './effects';
export * from './forms';
