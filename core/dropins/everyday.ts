// Drop-ins for the small jobs that most programs have, under the words that people look for.
import type { Form, NamedDropIn, Supply } from './drop-in';
import { bodyOf, commentLines, instruction, line, loadConstant, tabStop, workGoesHere } from './snippet';

const [LED_PORT, LED_BIT] = [tabStop(1, 'B'), tabStop(2, 5)];

function drivePin(mnemonic: string, register: string, comment: string): string {
  return bodyOf(
    instruction(mnemonic, `${register}${LED_PORT}, ${LED_BIT}`, comment),
    instruction('SBI', `DDR${LED_PORT}, ${LED_BIT}`, 'The pin is an output'),
  );
}

function readPin(supply: Supply): string {
  const [port, bit, name] = [tabStop(1, 'D'), tabStop(2, 2), tabStop(3, supply.name('Input'))];
  return bodyOf(
    instruction('CBI', `DDR${port}, ${bit}`, 'The pin is an input'),
    instruction('SBI', `PORT${port}, ${bit}`, 'With its pull-up'),
    instruction('NOP', '', 'PIN is a cycle behind'),
    instruction('SBIC', `PIN${port}, ${bit}`),
    instruction('RJMP', `A${name}High`),
    workGoesHere('What follows runs while the pin is low'),
    `${name}High:`,
  );
}

function debouncedButton(supply: Supply): string {
  const [name, port, bit] = [tabStop(1, supply.name('Button')), tabStop(2, 'D'), tabStop(3, 2)];
  const noteTheTime = [instruction('CALL', 'AmillisLowBYTE'), instruction('STD', `Y + ${name}Time, R24`)];
  return bodyOf(
    line(`${name}Settle = ${tabStop(4, 20)}`, 'Milliseconds that a new level must last'),
    line(`${name}Time   = ${tabStop(5, supply.uVars(2, 14))}`, 'Offset of 2 free bytes in uVars'),
    line(`${name}State  = ${name}Time + 1`, '1 while it is held'),
    '',
    commentLines(
      'EachMain task that does its work once for each press of a button between a pin and ground.',
      'Purpose: ',
    ),
    '; Passed:  R29:R28 pointer to uVars.B[0]',
    '; Returns: Nothing.',
    `${name}:`,
    instruction('SBIC', `PORT${port}, ${bit}`),
    instruction('RJMP', `A${name}Read`),
    instruction('CBI', `DDR${port}, ${bit}`, 'The first pass makes it an input'),
    instruction('SBI', `PORT${port}, ${bit}`, 'With its pull-up'),
    '',
    `${name}Steady:`,
    noteTheTime,
    instruction('RET'),
    '',
    `${name}Read:`,
    instruction('LDI', 'R18, 0'),
    instruction('SBIS', `PIN${port}, ${bit}`),
    instruction('LDI', 'R18, 1', 'Low is pressed'),
    instruction('LDD', `R24, Y + ${name}State`),
    instruction('CP', 'R18, R24'),
    instruction('BREQ', `A${name}Steady`, 'A bounce starts the wait again'),
    instruction('LDD', `R24, Y + ${name}Time`),
    instruction('LDI', `R22, ${name}Settle`),
    instruction('CALL', 'AmsTimerBYTE'),
    instruction('BREQ', `A${name}Done`, 'Still settling'),
    instruction('STD', `Y + ${name}State, R18`),
    noteTheTime,
    instruction('TST', 'R18'),
    instruction('BREQ', `A${name}Done`, 'It was let go'),
    workGoesHere('What follows runs once for each press'),
    '',
    `${name}Done:`,
    instruction('RET'),
  );
}

function analogReading(): string {
  return bodyOf(
    instruction('LDI', `R24, ${tabStop(1, 0)}`, 'The analog input, 0 to 7'),
    instruction('CALL', 'AReadAtoDValue', 'R25:R24 = 0 to 1023'),
  );
}

/** Channel A of each timer: its clock, and its pin on the 328P, 1284P and 2560 with the Arduino's number. */
const PWM_TIMERS = {
  1: { divideBy64: '(1 << CS11) | (1 << CS10)', pins: ['DDRB, 1', 'DDRD, 5', 'DDRB, 5'], uno: 9, mega: 11 },
  2: { divideBy64: '1 << CS22', pins: ['DDRB, 3', 'DDRD, 7', 'DDRB, 4'], uno: 11, mega: 10 },
};

function pwm(supply: Supply): string {
  const mode = (n: number): string => `R24, (1 << COM${n}A1) | (1 << WGM${n}0)`;
  const n = supply.hardwareTimer([1, 2] as const, mode);
  const { divideBy64, pins, uno, mega } = PWM_TIMERS[n];
  return bodyOf(
    `   ; PWM from Timer${n} on OC${n}A, at 490 Hz with a 16 MHz clock`,
    instruction('LDI', `R24, ${tabStop(1, 128)}`, '0 is off, and 255 is fully on'),
    n === 1
      ? [instruction('STS', 'OCR1AH, R1', 'The high byte goes first'), instruction('STS', 'OCR1AL, R24')]
      : instruction('STS', 'OCR2A, R24'),
    instruction('LDI', mode(n), 'Phase correct, 8 bits'),
    instruction('STS', `TCCR${n}A, R24`),
    instruction('LDI', `R24, ${divideBy64}`, 'The clock divided by 64'),
    instruction('STS', `TCCR${n}B, R24`),
    '.IF PROCESSOR == 328',
    instruction('SBI', pins[0], `Pin ${uno} of an Uno, Nano or Pro Mini`),
    '.ELSEIF PROCESSOR == 1284',
    instruction('SBI', pins[1]),
    '.ELSE',
    instruction('SBI', pins[2], `Pin ${mega} of a Mega`),
    '.ENDIF',
  );
}

function printNumber(): string {
  return bodyOf(
    instruction('MOVW', `R22, ${tabStop(1, 'R24')}`, 'The register pair to print'),
    instruction('CLR', 'R24', 'It is widened to four bytes'),
    instruction('CLR', 'R25'),
    instruction('LDI', `R20, ${tabStop(2, 0)}`, 'Digits after a decimal point'),
    instruction('CALL', 'APrintScaledULONG'),
    instruction('CALL', 'APrintNewLine'),
  );
}

function parseArgument(supply: Supply): string {
  const name = tabStop(2, supply.name('Argument'));
  return bodyOf(
    instruction('MOVW', 'R24, R26', 'X points at the command'),
    instruction('ADIW', `R24, 1 + ${tabStop(1, 1)}`, 'Past its count and its letters'),
    instruction('CALL', 'AParseValue', 'It changes X'),
    instruction('SBRS', 'R21, BIT_PV_VALID'),
    instruction('RJMP', `A${name}Done`, 'There is no number'),
    workGoesHere('The number is in R25:R24:R23:R22, with its low byte in R22'),
    `${name}Done:`,
  );
}

function delay(supply: Supply): string {
  const name = tabStop(2, supply.name('Pause'));
  return bodyOf(
    '   ; The console and all tasks stand still meanwhile. In a task, use a timer.',
    instruction('CALL', 'AmillisLowWORD'),
    instruction('MOVW', 'R30, R24', 'When the wait began'),
    `${name}:`,
    instruction('MOVW', 'R24, R30'),
    loadConstant([23, 22], tabStop(1, 100), 'Milliseconds, up to 65,530'),
    instruction('CALL', 'AmsTimerWORD'),
    instruction('BREQ', `A${name}`),
  );
}

function dropIn(
  name: string,
  words: string,
  description: string,
  write: NamedDropIn['write'],
  form: Form = 'inline',
): NamedDropIn {
  return { name, prefix: words.split(' '), description, form, write };
}

export const EVERYDAY: readonly NamedDropIn[] = [
  dropIn('Pin high', 'pin led pin-high led-on', 'Drives a pin high, as to light an LED.', () =>
    drivePin('SBI', 'PORT', 'High'),
  ),
  dropIn('Pin low', 'pin-low led-off', 'Drives a pin low.', () => drivePin('CBI', 'PORT', 'Low')),
  dropIn('Toggle a pin', 'toggle pin-toggle led-toggle', 'Turns an output pin from low to high, or back.', () =>
    drivePin('SBI', 'PIN', 'Writing to PIN toggles it'),
  ),
  dropIn('Read a pin', 'pin-read input', 'Runs your code while an input pin is low.', readPin),
  dropIn(
    'Debounced button',
    'button debounce',
    'An EachMain task that acts once for each press.',
    debouncedButton,
    'task',
  ),
  dropIn('Analog reading', 'adc analog', 'Puts the latest reading of an analog input in R25:R24.', analogReading),
  dropIn('PWM', 'pwm dim', 'Starts PWM on a pin, as to dim an LED, or sets its level.', pwm),
  dropIn('Print a number', 'print number', 'Prints a register pair in decimal, on a line.', printNumber, 'reading'),
  dropIn(
    'Parse an argument',
    'argument parse',
    'In a Command Extension, reads the number after the command.',
    parseArgument,
    'argument',
  ),
  dropIn('Delay', 'delay wait', 'Waits for some milliseconds, doing nothing else.', delay),
];
