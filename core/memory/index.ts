// Who owns each byte of the board's memory. MIRTOS has no linker, so this is worked out from what a program does.
import { perAssembly } from '../analysis/finding';
import { programOf } from '../analysis/program';
import type { Assembly, Memory } from '../assembler';
import type { SparseImage } from '../image/sparse-image';
import { STOCK_EEPROM, systemVariables } from '../mirtos';
import { guessedVariables } from './guessed';
import type { Owner, Span } from './owner';
import { usedBytes } from './used';

/** By memory, then by address. Several owners may claim one byte. The maps of programs that share a board add up. */
type MemoryMap = readonly Owner[];

function systemOwners({ mcu }: Assembly): Owner[] {
  return [...systemVariables(mcu), ...STOCK_EEPROM.map((each) => ({ ...each, space: 'eeprom' as const }))]
    .filter(({ name }) => name !== 'uVars.B')
    .map(({ name, space, address, size }) => ({
      memory: space,
      address,
      size,
      name,
      place: undefined,
      knownBy: 'system',
    }));
}

function laidOut({ image, eeprom, sram }: Assembly): Owner[] {
  const unnamed = { name: undefined, place: undefined, knownBy: 'layout' } as const;
  const runs = (memory: Memory, of: SparseImage): Owner[] =>
    of.map(({ address, bytes }) => ({ ...unnamed, memory, address, size: bytes.length }));
  return [
    ...runs('flash', image),
    ...runs('eeprom', eeprom),
    ...sram.map(({ address, size, place }): Owner => ({ ...unnamed, memory: 'sram', address, size, place })),
  ];
}

/** All that is known of one variable makes one owner. The surest source comes first, and gives its place. */
function merged(owners: readonly Owner[]): Owner[] {
  const byKey = new Map<string, Owner>();
  for (const owner of owners) {
    const key = `${owner.memory} ${owner.address} ${owner.name}`;
    const first = byKey.get(key) ?? owner;
    const [size, isOpenEnded] = [Math.max(first.size, owner.size), first.isOpenEnded || owner.isOpenEnded];
    byKey.set(key, { ...first, size, isOpenEnded });
  }
  return [...byKey.values()];
}

/** It needs no successful build. */
export const memoryMap = perAssembly((assembly): MemoryMap => {
  const owners = [
    systemOwners(assembly),
    laidOut(assembly),
    usedBytes(programOf(assembly)),
    guessedVariables(assembly),
  ];
  return merged(owners.flat()).sort((a, b) => a.memory.localeCompare(b.memory) || a.address - b.address);
});

export function ownersIn(map: MemoryMap, { memory, address, size }: Span): Owner[] {
  return map.filter(
    (each) => each.memory === memory && each.address < address + size && address < each.address + each.size,
  );
}

interface Gap extends Span {
  /** The open-ended owner just before it, which may reach into it. */
  readonly after: Owner | undefined;
}

/** The parts of an area that nothing owns, in order. */
export function gapsIn(map: MemoryMap, area: Span): Gap[] {
  const gaps: Gap[] = [];
  let address = area.address;
  let after: Owner | undefined;
  const endAt = (end: number): unknown =>
    end > address && gaps.push({ memory: area.memory, address, size: end - address, after });
  for (const owner of ownersIn(map, area)) {
    endAt(owner.address);
    // A number after a buffer may be one of its bytes, but a name is the next variable.
    if (owner.isOpenEnded) after = owner;
    else if (owner.name !== undefined && owner.address > (after?.address ?? 0)) after = undefined;
    address = Math.max(address, owner.address + owner.size);
  }
  endAt(area.address + area.size);
  return gaps;
}
