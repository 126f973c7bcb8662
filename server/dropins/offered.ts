import type { Assembly } from '../../core/assembler';
import { allDropIns, type NamedDropIn, routineDropIn } from '../../core/dropins';
import { routinesOf } from '../../core/routines';

/** Those of the routines that the user describes, and ours. */
export function dropInsFor(assembly: Assembly): NamedDropIn[] {
  const described = routinesOf(assembly).all.flatMap(({ contract }) =>
    contract?.evidence === 'described' && contract.passed ? routineDropIn(contract) : [],
  );
  return [...described, ...allDropIns().filter(({ name }) => !described.some((each) => each.name === name))];
}
