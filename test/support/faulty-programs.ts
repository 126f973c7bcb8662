// Random programs with the slips that quick fixes repair, each beside a twin that does what was meant. The twin gets
// there by other means than the fixes do: it uses a port in reach, and makes its calls through a routine that saves.
import fc from 'fast-check';

/** Each branch of a program depends on these bits of GPIOR0, or on values that do. */
export const INPUT_BITS = 3;
export const LOG = { start: 0x700, size: 0x100 };

const KEPT = [18, 23, 26, 27];
const SYSTEM = [16, 17, 5];
const [VISITS, LOOPS] = [LOG.start + LOG.size - 1, LOG.start + LOG.size - 2];

/** `{a|b}` is `a` in the faulty program and `b` in its twin. */
const PORT = '{OCR2A|PORTD}';
const CONVERT = 'CALL {AReadAtoDValue|ASafeConvert}';

const SAVED = KEPT.map((register) => `R${register}`);
const SAFE_CONVERT = [
  'SafeConvert:',
  ...SAVED.map((name) => `PUSH ${name}`),
  ...['IN R18, SREG', 'PUSH R18', 'CALL AReadAtoDValue', 'POP R18', 'OUT SREG, R18'],
  ...SAVED.toReversed().map((name) => `POP ${name}`),
  'RET',
];

function write(dice: number[]): string[] {
  const roll = (sides: number) => (dice.pop() ?? 0) % sides;
  const pick = <T>(...items: T[]) => items[roll(items.length)];
  let [labels, logged] = [0, 0];
  const label = () => `L${labels++}`;
  const log = (register: number) => `STS ${LOG.start + (logged++ % 200)}, R${register}`;
  const input = () => `${pick('SBIC', 'SBIS')} GPIOR0, ${roll(INPUT_BITS)}`;
  const portSkip = () => `${pick('SBIC', 'SBIS')} ${PORT}, ${roll(3)}`;
  const portWrite = () => `${pick('SBI', 'CBI')} ${PORT}, ${roll(3)}`;
  const skips = () => pick([], [], [input()], [input()], [input(), input()], ['CPSE R18, R23'], [portSkip()]);
  const labelled = (line: string) => (roll(4) === 0 ? `${label()}: ${line}` : line);
  const subroutines: string[] = [];
  const macros = ['.MACRO Convert', CONVERT, log(24), '.ENDM', '.MACRO Raise', `SBI ${PORT}, 2`, '.ENDM'];

  const call = () => [`LDI R24, ${roll(2)}`, ...skips(), labelled(CONVERT), log(24)];
  const exit = (isMain: boolean) => [
    `LDI R24, ${roll(256)}`,
    `CPI R18, ${roll(2)}`,
    ...pick([], [portWrite()]),
    ...(isMain ? pick([], [], [`LDI R16, ${roll(256)}`]) : []),
  ];
  const leave = (isMain: boolean) => (isMain ? pick('RET', 'RET', 'RJMP ATail', 'JMP AShowR16') : 'RET');

  function piece(depth: number, isMain: boolean, inLoop: boolean): string[] {
    const inner = (loops = inLoop) => body(depth + 1, isMain, loops);
    const past = label();
    switch (roll(depth > 1 ? 9 : 15)) {
      case 0:
        // What a subroutine sets and then loses passes for a result, and gets no warning.
        return [`LDI R${isMain ? pick(...KEPT) : 18}, ${roll(3)}`];
      case 1:
        return [log(pick(...KEPT, 16, 17))];
      case 2:
        return [...call(), log(pick(...KEPT))];
      case 3:
        if (isMain && roll(4) === 0) return ['LDI R25, 200', 'MUL R25, R26', log(1), 'CLR {R25|R1}'];
        return [pick(`LDI R16, ${roll(256)}`, 'INC R17', 'MOV R5, R18')];
      case 4:
        return [...skips(), labelled(portWrite())];
      case 5:
        return [...skips(), labelled(portSkip()), pick('INC R18', log(23), portWrite())];
      case 6:
        return [...skips(), pick(`OUT ${PORT}, R26`, `IN R23, ${PORT}`)];
      case 7:
        return pick(['LDI R24, 1', 'Convert'], ['Raise']);
      case 8: {
        const between = pick([portWrite()], ['LDI R24, 0', CONVERT], [portWrite(), 'LDI R24, 0', CONVERT]);
        return [`CPI R18, ${roll(2)}`, ...between, `${pick('BRNE', 'BRLO')} A${past}`, log(26), `${past}:`];
      }
      case 9:
        return [input(), `RJMP A${past}`, ...inner(), `${past}:`];
      case 10: {
        // The branch only just reaches, so anything that is added inside pushes its target too far.
        const filler = Array(roll(2) + 57).fill('NOP');
        return ['LDI R24, 0', 'CPI R23, 1', `BREQ A${past}`, CONVERT, ...filler, log(26), 'NOP', `${past}:`];
      }
      case 11:
        return [...exit(isMain), input(), ...pick([], [input()]), leave(isMain)];
      case 12:
        if (inLoop) return inner();
        return [
          ...['LDI R25, 3', `STS ${LOOPS}, R25`, `${past}:`, ...inner(true)],
          ...[`LDS R25, ${LOOPS}`, 'DEC R25', `STS ${LOOPS}, R25`, 'SBRC R25, 1', `RJMP A${past}`],
        ];
      case 13: {
        const code = [`${past}:`, ...body(depth + 1, false, true), 'RET'];
        subroutines.push(...code);
        return [...skips(), `RCALL A${past}`];
      }
      default:
        if (!isMain || inLoop) return inner();
        return [`LDS R25, ${VISITS}`, 'SEC', 'ROL R25', `STS ${VISITS}, R25`, 'SBRS R25, 1', 'RJMP {AMain|AOwn}'];
    }
  }

  function body(depth: number, isMain: boolean, inLoop: boolean): string[] {
    return Array.from({ length: 1 + roll(depth === 0 ? 6 : 3) }, () => piece(depth, isMain, inLoop)).flat();
  }

  const main = [...KEPT.map((register) => `LDI R${register}, ${roll(3)}`), 'RCALL ATail', ...body(0, true, false)];
  return [
    ...macros,
    '; Returns: R24 and the ZERO FLAG',
    '{Main|Own}:',
    ...main,
    ...exit(true),
    leave(true),
    ...subroutines,
    ...['ShowR16:', log(16), 'Tail:', 'LDI R24, 7', 'RET'],
  ];
}

/** Calls Main, and logs what it returns and what it must keep. It is added only to run a program. */
export const DRIVER = [
  'Driver:',
  ...SYSTEM.flatMap((register) => [`PUSH R${register}`, `LDI R24, ${register}`, `MOV R${register}, R24`]),
  ...['CALL AMain', 'IN R25, SREG', 'ANDI R25, 2'],
  ...[24, 25, ...SYSTEM].map((register, index) => `STS ${LOG.start + 200 + index}, R${register}`),
  ...SYSTEM.toReversed().map((register) => `POP R${register}`),
  'RET',
].join('\n');

const TWIN_MAIN = [
  'Main:',
  ...SYSTEM.map((register) => `PUSH R${register}`),
  'CALL AOwn',
  ...SYSTEM.toReversed().map((register) => `POP R${register}`),
  'RET',
];

/** Every line of `faulty` has a comment with its number. */
export function faultyPrograms(seed: number, count: number): { faulty: string[]; twin: string[] }[] {
  const dice = fc.noBias(fc.array(fc.nat(1 << 20), { minLength: 600, maxLength: 600 }));
  return fc.sample(dice, { seed, numRuns: count }).map((rolls) => {
    const lines = write(rolls);
    const side = (which: string) => lines.map((line) => line.replace(/\{(\w+)\|(\w+)\}/g, which));
    const laidOut = (line: string, index: number) =>
      line.startsWith(';') ? line : `${/^\w+:|^\./.test(line) ? '' : '\t'}${line} ; #${index}`;
    return { faulty: side('$1').map(laidOut), twin: [...side('$2'), ...TWIN_MAIN, ...SAFE_CONVERT] };
  });
}
