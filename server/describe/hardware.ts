import type { Mcu } from '../../core/avr/chips';
import { type IoRegister, ioNumber, ioOf } from '../../core/avr/io';
import { type SystemVariable, systemVariables } from '../../core/mirtos';
import { counted, hex } from '../../core/numbers';
import type { Page } from './page';

/** SBI, CBI, SBIC and SBIS reach the I/O numbers below this. */
const BIT_ADDRESSABLE = 0x20;

function access({ address }: IoRegister): string {
  const number = ioNumber(address);
  const data = `${hex(address)} for LDS and STS`;
  if (number === undefined) return `${data}; IN and OUT cannot reach it`;
  return `${hex(number)} for ${number < BIT_ADDRESSABLE ? 'IN, OUT, SBI, CBI, SBIC and SBIS' : 'IN and OUT'}; ${data}`;
}

function bitText(bit: number, holder: string, meaning: string): string {
  return `Bit ${bit} of \`${holder}\` (mask ${hex(1 << bit)}): ${meaning}`;
}

function describeIo(page: Page, name: string, mcu: Mcu): boolean {
  const { registers } = ioOf(mcu);
  const register = registers.find((each) => each.name === name);
  if (register) {
    const bits = register.bits.map(({ bit, name, description }) => `${bit} \`${name}\` ${description}`);
    page.prose(`I/O register: ${register.description}`).field('Address', access(register)).list('Bits', bits);
    return true;
  }
  const holders = registers.flatMap((each) =>
    each.bits.filter((bit) => bit.name === name).map((bit) => ({ each, bit })),
  );
  for (const { each, bit } of holders) page.prose(bitText(bit.bit, each.name, bit.description));
  return holders.length > 0;
}

function placeOf({ space, address, size, evidence }: SystemVariable): string {
  return `${space.toUpperCase()} ${hex(address, 4)}, ${counted(size, 'byte')} (${evidence})`;
}

function describeVariable(page: Page, name: string, mcu: Mcu, showPlace: boolean): boolean {
  for (const variable of systemVariables(mcu)) {
    const { bits = [] } = variable;
    const bit = bits.find((each) => each.name === name);
    if (bit) {
      page.prose(bitText(bit.bit, variable.name, bit.meaning));
    } else if (variable.name === name) {
      page.prose(`MIRTOS variable: ${variable.meaning}`).field('Address', showPlace ? placeOf(variable) : undefined);
      page.list(
        'Bits',
        bits.map(({ bit, name, meaning }) => `${bit} \`${name}\` ${meaning}`),
      );
    } else {
      continue;
    }
    return true;
  }
  return false;
}

/**
 * What is known of an I/O register, a MIRTOS variable, or a bit of either. False if the name is none of these.
 * `ours` says that the built-in number is the one in use.
 */
export function describeHardware(page: Page, name: string, mcu: Mcu, ours: boolean): boolean {
  return describeIo(page, name, mcu) || describeVariable(page, name, mcu, ours);
}
