// The requests of protocol.ts that show the emulator's state and set its inputs.
import { ioOf } from '../../../core/avr/io';
import { analogReading, analogVolts } from '../../system';
import { consoleText } from '../console';
import { dumpRegistersLines } from '../dumps';
import { errors } from '../errors';
import { isHigh, pinsOf } from '../pin-log';
import type { Program } from '../program/program';
import { sensedPins } from '../program/sensed-pins';
import { dataLabels } from '../variables/system';
import type { CustomHandlers, Feature } from './feature';

function describePlace({ emulator: { location, machine }, labels, lines }: Program): string {
  if (location.kind !== 'user') return location.kind === 'routine' ? location.name : 'MIRTOS';
  return lines.originAt(machine.pc) ? labels.locate(machine.pc) : labels.describe(machine.pc);
}

const handlers = {
  'mirtos/input'({ debuggee }, args) {
    const text = consoleText(args.text('text'));
    debuggee.edit({ keys: text }, () => debuggee.emulator.sendPaced(text));
    return {};
  },

  'mirtos/inputLog': ({ debuggee }) => debuggee.inputLog,

  'mirtos/dumpRegs': ({ debuggee }) => ({ text: `${dumpRegistersLines(debuggee.emulator).join('\n')}\n` }),

  'mirtos/symbols'({ debuggee: { emulator, program } }) {
    const { labels, flash } = program.origin.program;
    const code = [...labels].map(([name, address]) => ({ name, memory: 'flash' as const, address }));
    const data = [...dataLabels(program), ...emulator.variables];
    const symbols = [
      ...code,
      ...data.map(({ name, space, address, size }) => ({ name, memory: space, address, size })),
    ];
    const placed = new Set(symbols.map(({ name }) => name));
    const values = [...program.expressions.symbols]
      .filter(([name]) => !placed.has(name))
      .map(([name, value]) => {
        const { kind, memory, isUsers } = program.assembly?.symbols.get(name) ?? {};
        return { name, value, memory, isUsers: kind === 'constant' && isUsers };
      });
    return { starts: { flash: flash.at(0)?.address }, symbols, values };
  },

  'mirtos/board'({ debuggee: { emulator, pins, controller, program } }) {
    const { machine } = emulator;
    const sensed = sensedPins(machine);
    const isStopped = controller.halt !== undefined;
    return {
      isStopped,
      replayUntil: controller.history.replayUntil,
      seconds: emulator.seconds,
      cycles: machine.cycles,
      pc: machine.pc,
      pcLabel: describePlace(program),
      sreg: machine.sreg,
      sp: machine.sp,
      io: program.io.map((address) => ({ address, value: machine.peek(address) })),
      pins: pinsOf(machine).map(({ name, port, bit }) => {
        const state = machine.pinState(port, bit);
        const high = isHigh(state);
        return {
          name,
          output: state === 'high' || state === 'low',
          high,
          sensed: sensed.has(name) || undefined,
          driven: state.startsWith('input-') ? high : undefined,
        };
      }),
      analog: Array.from({ length: ioOf(machine.chip.mcu).analogChannels }, (_, channel) => ({
        channel,
        value: analogReading(machine.analogInput(channel)),
        used: machine.analogUsed(channel) || undefined,
      })),
      parts: emulator.circuit?.states(isStopped),
      strip: [...(emulator.pixels?.pixels ?? [])],
      changes: pins.changesBefore(controller.history.live ? Infinity : emulator.cycles),
    };
  },

  'mirtos/setPin'({ debuggee }, args) {
    const { machine } = debuggee.emulator;
    const name = args.text('pin');
    const pin = pinsOf(machine).find((each) => each.name === name.toUpperCase());
    if (!pin) throw errors.unknownPin(name, machine.chip.name);
    const level = args.has('level') ? args.flag('level') : undefined;
    const line = `;set ${pin.name} = ${level === undefined ? 'float' : Number(level)}`;
    debuggee.edit({ line }, () => machine.setPin(pin.port, pin.bit, level));
    return {};
  },

  'mirtos/setAnalog'({ debuggee }, args) {
    const { machine } = debuggee.emulator;
    const channel = args.integer('channel', { min: 0, max: ioOf(machine.chip.mcu).analogChannels - 1 });
    const value = args.integer('value', { min: 0, max: analogReading(Infinity) });
    debuggee.edit({ line: `;set ADC${channel} = ${value}` }, () => machine.setAnalogInput(channel, analogVolts(value)));
    return {};
  },
} satisfies CustomHandlers;

export const boardRequests: Feature = { capabilities: {}, handlers };
