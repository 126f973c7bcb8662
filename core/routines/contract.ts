import type { Header } from '../analysis/headers/header';
import { type Parameter, type RegisterSet, type Routine, withoutParameters } from '../mirtos';
import { counted } from '../numbers';

const SYSTEM_CALLS_PAGE = 'https://homescada.com/MIRTOS/Manual/SystemCalls.htm';

/** The manual's drop-ins write a type in either case, and may follow it with a name such as `bCount`. */
const TYPE_AND_NAME =
  /^(?:(byte|char|word|int|u?long)\b( ?\*)?)?[\s¯–-]*(?:((?:[bcilmsw]|ul|sz)m?[A-Z]\w*)\b(?!\()\s*(?:is\s+)?)?/;

/** Only where a register would stand: elsewhere, R47 may be a resistor. */
const UNREAL_REGISTER = /(?:^|\bR\d+\s*[-:,])\s*(R(?:3[2-9]|[4-9]\d|\d{3}))\b/im;
/** The size with which `a ULONG starting at R22` and `32 bits in R22` open. */
const OPENING_TYPE = /^(?:[Aa]n? |[Tt]he )?(WORD|INT|U?LONG|(?:16|32)[ -]bits?)\b(?! ?\*)/;

const RESULT_BYTES: Readonly<Record<string, number>> = { WORD: 2, INT: 2, LONG: 4, ULONG: 4 };

function bytesOf(type: string): number {
  return RESULT_BYTES[type] ?? parseInt(type) / 8;
}

function withName(parameter: Parameter): Parameter {
  if (parameter.flag) return parameter;
  const [whole = '', type, pointer, name] = TYPE_AND_NAME.exec(parameter.meaning) ?? [];
  const written = type && type.toUpperCase() + (pointer ? ' *' : '');
  return { ...parameter, type: parameter.type || written || '', name, meaning: parameter.meaning.slice(whole.length) };
}

/** The registers that `Alters:` names only under a condition. */
function alteredSometimes(
  { alters, sections, mentions }: Header,
  returns: readonly Parameter[],
): RegisterSet | undefined {
  const text = sections.find(({ title }) => title === 'Alters')?.text ?? '';
  if (!alters || !/\b(?:if|when|unless)\b/i.test(text)) return undefined;
  const others = mentions.Alters?.registers.filter((n) => !alters.registers.includes(n)) ?? [];
  const set = withoutParameters({ registers: others, flags: [] }, returns);
  return set.registers.length > 0 ? set : undefined;
}

/** Whatever `Returns:` speaks of may be a result, even where we could not tell what it holds. */
function clobbered(alters: RegisterSet, returns: readonly Parameter[], { mentions }: Header): RegisterSet {
  const { registers, flags } = withoutParameters(alters, returns);
  return {
    registers: registers.filter((n) => !mentions.Returns?.registers.includes(n)),
    flags: flags.filter((flag) => !mentions.Returns?.flags.includes(flag)),
  };
}

/** A slip in the header for which a caller would be blamed, and the section that it is in. */
export function slipIn(
  { sections, returns, alters, mentions }: Header,
  ours: Routine | undefined,
): { title: string; message: string } | undefined {
  for (const { title, text } of sections) {
    const unreal = /Passed|Returns|Alters/.test(title) && UNREAL_REGISTER.exec(text);
    if (unreal) return { title, message: `There is no register ${unreal[1]}.` };
  }
  const title = 'Returns';
  const text = sections.find((each) => each.title === title)?.text;
  const named = mentions.Returns;
  if (!text || !named || !alters?.registers.length || returns?.length === 0) return undefined;
  if (
    named.registers.length === 0 &&
    !(returns ?? ours?.returns) &&
    !/\b(?:flag|carry|SREG|never|no(?:t|thing|ne)?\b)/i.test(text)
  ) {
    const advice = 'Name those of the result, as in "R25:R24 WORD", or write "Nothing".';
    return { title, message: `This names no register, so the emulator scrambles all that "Alters:" lists. ${advice}` };
  }
  // In `R24 word count`, "word" is no type.
  const types = returns?.map((result) => (withName(result).name ? withName(result) : result).type) ?? [];
  const short = [...types, OPENING_TYPE.exec(text)?.[1] ?? ''].find((type) => bytesOf(type) > named.registers.length);
  if (!short || named.registers.length === 0) return undefined;
  const size = counted(bytesOf(short), 'register');
  const places = named.registers.map((n) => `R${n}`).reverse();
  return {
    title,
    message: `${short} takes ${size}, but this names only ${places.join(':')}. The emulator scrambles the others that "Alters:" lists.`,
  };
}

/** What the header states, and for the rest what we knew. */
export function describedRoutine(name: string, header: Header, ours?: Routine, comment?: string): Routine {
  const section = (title: string): string | undefined =>
    header.sections.find((each) => each.title === title)?.text.replace(/\s+/g, ' ') || undefined;
  const returns = header.returns?.map(withName) ?? ours?.returns;
  const alters = header.alters ?? ours?.alters;
  return {
    ...(ours ?? { name, aliases: [], seeAlso: [], url: SYSTEM_CALLS_PAGE, model: false }),
    ...(header.alters && { altersSometimes: alteredSometimes(header, returns ?? []), flagsUnstated: false }),
    evidence: 'described',
    purpose: header.purpose ?? comment ?? ours?.purpose ?? '',
    assumes: section('Assumes') ?? ours?.assumes,
    notes: section('Notes') ?? ours?.notes,
    passed: header.passed?.map(withName) ?? ours?.passed,
    returns,
    alters,
    clobbers: alters && clobbered(alters, returns ?? [], header),
  };
}
