// Random MIRTOS programs, as descriptions that give both the source and, with no emulator, what each hook works out.
export const ROLES = ['Task', 'Each', 'Ext'] as const;
export type Role = (typeof ROLES)[number];

/** Every call from MIRTOS ends by storing its sum in RESULT. KEPT may hold a pointer from one call to the next. */
export const [RESULT, KEPT] = [0x510, 0x520];
export const CELLS = [0x500, 0x502, 0x504];

const SUBS = ['First', 'Second', 'Third'];
const TABLES = ['Low', 'High'];

type Step =
  | { kind: 'add'; amount: number }
  | { kind: 'swap' | 'random' | 'kept' }
  /** `pointer` gets the address from a subroutine, and `vector` from a table. */
  | { kind: 'call' | 'pointer' | 'vector'; name: string }
  | { kind: 'lookUp'; name: string; index: number }
  /** No two lines store the same value, so a cell tells which one wrote it. */
  | { kind: 'store'; cell: number; value: number };

export interface Build {
  /** Without a body of its own, Ext is a second label of Task. */
  routines: Record<string, Step[] | undefined>;
  tables: Record<string, number[]>;
  /** Of the blocks in the file. */
  order: string[];
}

const load = (address: string) => [` LDI R30, lo8(${address})`, ` LDI R31, hi8(${address})`];

export class Programs {
  private stores = 0;
  /** What Init stores in KEPT. */
  private readonly kept: string;

  constructor(
    private readonly pick: (count: number) => number,
    private readonly mcu: number,
  ) {
    this.kept = this.oneOf([...TABLES, 'Third']);
  }

  first(): Build {
    const names = [...ROLES, ...SUBS].filter((name) => name !== 'Ext' || this.pick(2) === 0);
    const some = (name: string): Step[] =>
      SUBS.includes(name)
        ? [{ kind: 'add', amount: this.pick(256) }, ...Array.from({ length: this.pick(3) }, () => this.step(name))]
        : Array.from({ length: 3 + this.pick(3) }, () => this.step(name));
    return {
      routines: Object.fromEntries(names.map((name) => [name, some(name)])),
      tables: Object.fromEntries(TABLES.map((name) => [name, [0, 1, 2, 3].map(() => this.pick(256))])),
      order: [...ROLES, 'helpers', ...SUBS, ...TABLES],
    };
  }

  edited(old: Build): Build {
    const { pick } = this;
    const build = structuredClone(old);
    const { routines, tables, order } = build;
    const name = this.oneOf([...ROLES, ...SUBS, ...SUBS]);
    this.oneOf([
      () => (routines[name] ??= []).splice(pick(routines[name].length + 1), 0, this.step(name)),
      () => routines[name]?.splice(pick(routines[name].length), 1),
      () => order.splice(pick(order.length), 0, ...order.splice(pick(order.length), 1)),
      () => tables[this.oneOf(TABLES)].splice(pick(4), 1, pick(256)),
      () => tables[this.oneOf(TABLES)].push(pick(256), pick(256)),
      () => (routines.Ext ??= [this.step('Ext')]),
    ])();
    return build;
  }

  /** Other numbers in the subroutines and the tables, so that nothing moves and no hook changes. */
  retuned(old: Build): Build {
    const build = structuredClone(old);
    for (const step of SUBS.flatMap((name) => build.routines[name]!)) {
      if (step.kind === 'add' && this.pick(4) > 0) step.amount = this.pick(256);
    }
    if (this.pick(3) === 0)
      for (const name of TABLES) build.tables[name] = build.tables[name].map(() => this.pick(256));
    return build;
  }

  /** What a call from MIRTOS stores in RESULT. */
  resultOf(build: Build, role: Role, keepsPointer: boolean): number {
    const run = (name: string, start: number): number =>
      build.routines[name]!.reduce((sum, step) => {
        if (step.kind === 'add') return (sum + step.amount) & 0xff;
        if (step.kind === 'swap') return ((sum << 4) | (sum >> 4)) & 0xff;
        if (step.kind === 'lookUp') return sum ^ build.tables[step.name][step.index];
        if (step.kind === 'kept' && keepsPointer)
          return this.kept in build.tables ? sum ^ build.tables[this.kept][1] : run(this.kept, sum);
        return 'name' in step ? run(step.name, sum) : sum;
      }, start);
    const name = build.routines[role] ? role : 'Task';
    return run(name, ROLES.indexOf(name));
  }

  sourceOf({ routines, tables, order }: Build): string[] {
    const { mcu, kept } = this;
    const block = (name: string): string[] => {
      if (name === 'helpers') return this.helpers();
      if (name in tables) return [`${name}: .BYTE ${tables[name].join(', ')}`];
      const body = routines[name]?.flatMap((step) => this.linesOf(step));
      if (!body) return [];
      if (SUBS.includes(name)) return [`${name}:`, ...body, ' RET'];
      const labels = name === 'Task' && !routines.Ext ? ['Ext:', 'Task:'] : [`${name}:`];
      return [...labels, ` LDI R24, ${ROLES.indexOf(name as Role)}`, ...body, ` STS ${RESULT}, R24`, ' SEZ', ' RET'];
    };
    return [
      `PROCESSOR = ${mcu}`,
      `.INCLUDE "Addresses${mcu}.Def"`,
      '.ORG 0x1000',
      'Init:',
      ...load(kept in tables ? `A${kept} + 1` : `pm(A${kept})`),
      ` STS ${KEPT}, R30`,
      ` STS ${KEPT + 1}, R31`,
      ' RET',
      ...order.flatMap(block),
    ];
  }

  private helpers(): string[] {
    return [
      ...SUBS.flatMap((name) => [`To${name}:`, ...load(`pm(A${name})`), ' RET']),
      ...TABLES.flatMap((name) => [`To${name}:`, ...load(`A${name}`), ' RET']),
      'Random: CALL APushAll',
      ' CALL APseudoRandom',
      ' JMP APopAll',
      `Vectors: .WORD ${SUBS.map((name) => `pm(A${name})`).join(', ')}`,
    ];
  }

  private linesOf(step: Step): string[] {
    const mix = [' LPM R25, Z', ' EOR R24, R25'];
    switch (step.kind) {
      case 'add':
        return [` SUBI R24, ${-step.amount & 0xff}`];
      case 'swap':
        return [' SWAP R24'];
      case 'random':
        return [' RCALL ARandom'];
      case 'call':
        return [` RCALL A${step.name}`];
      case 'pointer':
        return [` RCALL ATo${step.name}`, ' CLT', ' ICALL'];
      case 'vector':
        return [
          ...load(`AVectors + ${2 * SUBS.indexOf(step.name)}`),
          ' LPM R25, Z+ $ LPM R31, Z $ MOV R30, R25',
          ' ICALL',
        ];
      case 'lookUp':
        return [` RCALL ATo${step.name}`, ` ADIW R30, ${step.index}`, ...mix];
      case 'store':
        return [` LDI R25, ${step.value} $ STS ${step.cell}, R25`];
      case 'kept':
        return [
          ` LDS R30, ${KEPT} $ LDS R31, ${KEPT + 1}`,
          ' ADIW R30, 0',
          ' BREQ 1f',
          ...(TABLES.includes(this.kept) ? mix : [' ICALL']),
          '1:',
        ];
    }
  }

  /** A subroutine calls only those after it. */
  private step(routine: string): Step {
    const { pick } = this;
    const callees = SUBS.slice(SUBS.indexOf(routine) + 1);
    const name = this.oneOf(callees);
    const add = (): Step => ({ kind: 'add', amount: pick(256) });
    const store = (): Step => ({ kind: 'store', cell: this.oneOf(CELLS), value: ++this.stores });
    const calls = (['call', 'call', 'call', 'call', 'pointer', 'vector'] as const).map((kind) => () => ({
      kind,
      name,
    }));
    return this.oneOf<() => Step>([
      add,
      store,
      store,
      () => ({ kind: this.oneOf(['swap', 'random'] as const) }),
      () => ({ kind: 'lookUp', name: this.oneOf(TABLES), index: pick(4) }),
      ...(callees.length > 0 ? [...calls, () => ({ kind: 'kept' as const })] : []),
    ])();
  }

  private oneOf<Item>(items: readonly Item[]): Item {
    return items[this.pick(items.length)];
  }
}
