export { loadEmulator, type LoadedEmulator, type LoadOptions } from './load';
export { CodeGraph } from './code-graph';
export type { Obstacle } from './obstacles';
export { eepromAsHex, flashAsHex } from './memory-files';
export { BuildError } from './program';
export { prepareUpdate, type ProgramUpdate } from './update';
