import type { LoadedEmulator } from '../../load';
import { dataLabels } from '../variables/system';

/**
 * If labels in SRAM have moved between two builds, gives each its value at the new address, and tells whether it did.
 * Bytes that are new start at zero, as in a fresh emulator.
 */
export function carryVariables(old: LoadedEmulator, next: LoadedEmulator): boolean {
  const { data } = old.emulator.machine;
  const [before, after] = [old, next].map((build) => dataLabels(build).filter(({ space }) => space === 'sram'));
  const pairs = after.map((now) => ({ now, then: before.find(({ name }) => name === now.name) }));
  if (pairs.every(({ now, then }) => !then || then.address === now.address)) return false;
  const values = data.slice();
  for (const { now } of pairs) data.fill(0, now.address, now.address + now.size);
  for (const { now, then } of pairs) {
    if (then) data.set(values.subarray(then.address, then.address + Math.min(then.size, now.size)), now.address);
  }
  return true;
}
