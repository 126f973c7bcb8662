import { hexDigits } from '../../../core/numbers';
import type { Net } from '../network';
import type { PartType, Socket } from '../part';
import { anyOf, matching, oneOf, PERCENTAGE } from '../values';

/** The eye blends flashes and gaps that are shorter than this. */
const BLENDED_SECONDS = 0.02;
/** So many of those in a row are PWM. Fewer are a program being stepped through. */
const PWM_PHASES = 6;
/** PWM has stopped once its next edge is late by this much of a period. */
const LATE = 0.1;

/** One die. Gives its brightness from 0 to 1: the duty of its last period under PWM, and else whether it is lit. */
function glow(socket: Socket, anode: Net, cathode: Net): (isInstant?: boolean) => number {
  const state = socket.keep({ isLit: false, since: 0, litFor: 0, darkFor: 0, quickPhases: 0 });
  socket.watch([anode, cathode], () => {
    if (state.isLit === (anode.isHigh && cathode.isLow)) return;
    const now = socket.now();
    if (state.isLit) state.litFor = now - state.since;
    else state.darkFor = now - state.since;
    state.quickPhases = now - state.since < BLENDED_SECONDS ? Math.min(state.quickPhases + 1, PWM_PHASES) : 0;
    state.isLit = !state.isLit;
    state.since = now;
  });
  return (isInstant) => {
    const { isLit, since, litFor, darkFor, quickPhases } = state;
    const period = litFor + darkFor;
    const isPwm = quickPhases === PWM_PHASES && socket.now() - since < (isLit ? litFor : darkFor) + LATE * period;
    return isPwm && !isInstant ? litFor / period : Number(isLit);
  };
}

export const LED: PartType = {
  types: ['wokwi-led'],
  pins: ['A', 'C'],
  readings: anyOf(oneOf('on', 'off'), PERCENTAGE),
  create(socket) {
    const brightness = glow(socket, socket.net('A'), socket.net('C'));
    return {
      readings: (isInstant) => [
        brightness(isInstant) > 0 ? 'on' : 'off',
        `${Math.round(100 * brightness(isInstant))}%`,
      ],
      view: (isInstant) => ({ properties: { value: brightness(isInstant) > 0, brightness: brightness(isInstant) } }),
    };
  },
};

export const RGB_LED: PartType = {
  types: ['wokwi-rgb-led'],
  pins: ['R', 'G', 'B', 'COM'],
  attributes: { common: oneOf('anode', 'cathode') },
  readings: anyOf(oneOf('on', 'off'), matching(/^#[\da-f]{6}$/i, 'a colour such as #FF8000')),
  create(socket) {
    const common = socket.net('COM');
    const isCathode = socket.attrs.common?.toLowerCase() === 'cathode';
    const dies = ['R', 'G', 'B']
      .map(socket.net)
      .map((net) => (isCathode ? glow(socket, net, common) : glow(socket, common, net)));
    return {
      readings: (isInstant) => [
        `#${dies.map((die) => hexDigits(Math.round(255 * die(isInstant)), 2)).join('')}`,
        dies.some((die) => die(isInstant) > 0) ? 'on' : 'off',
      ],
      view: (isInstant) => ({
        properties: { ledRed: dies[0](isInstant), ledGreen: dies[1](isInstant), ledBlue: dies[2](isInstant) },
      }),
    };
  },
};
