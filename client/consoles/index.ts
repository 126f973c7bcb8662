export { activeConsole, type ConsoleProgram, ConsoleTerminal } from './console-terminal';
export { registerDumpRegsLinks } from './dump-regs-links';
