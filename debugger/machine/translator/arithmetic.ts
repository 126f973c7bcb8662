// The instructions that touch only registers and flags, and so can never be declined.
import { Op, Product } from '../cpu/operations';
import { Sreg } from '../cpu/registers';
import type { Step } from './blocks';
import { bitOf, Cell, Local, type State } from './state';
import {
  add,
  and,
  differ,
  get,
  multiply,
  type Operator,
  or,
  shiftLeft,
  shiftRight,
  signedByte,
  subtract,
  type Value,
  xor,
} from './wasm';

const LEFT = get(Local.Left);
const RIGHT = get(Local.Right);
const RESULT = get(Local.Result);
const CARRY = get(Local.Carry);
const RESULT_BYTE = and(RESULT, 0xff);
/** Bit n is the carry into bit n of a sum. */
const CARRIES = xor(xor(LEFT, RIGHT), RESULT);

/** Writes one instruction's calculation. */
export class Arithmetic {
  /** For N, V and H, which no calculation reads. They are worked out only if something could see them. */
  private signs: readonly [negative: Value, overflow: Value] | undefined;
  private owesHalfCarry = false;

  constructor(private readonly state: State) {}

  /** To be called before anything else that uses the flags or the instruction's variables, or may leave. */
  settle(): void {
    this.settleHalfCarry();
    if (!this.signs) return;
    this.state.write(Cell.Negative, this.signs[0]);
    this.state.write(Cell.Overflow, this.signs[1]);
    this.signs = undefined;
  }

  /** False, with nothing written, for any other kind of instruction. */
  write({ op, d, k }: Step): boolean {
    const { state } = this;
    const second = k & 31;
    switch (op) {
      case Op.Add:
      case Op.AddWithCarry:
        this.sum(d, add, state.read(d), state.read(second), op === Op.AddWithCarry);
        break;
      case Op.Subtract:
      case Op.SubtractWithCarry:
        this.sum(d, subtract, state.read(d), state.read(second), op === Op.SubtractWithCarry);
        break;
      case Op.Compare:
      case Op.CompareWithCarry:
        this.sum(undefined, subtract, state.read(d), state.read(second), op === Op.CompareWithCarry);
        break;
      case Op.SubtractConstant:
      case Op.SubtractConstantWithCarry:
        this.sum(d, subtract, state.read(d), k, op === Op.SubtractConstantWithCarry);
        break;
      case Op.CompareConstant:
        this.sum(undefined, subtract, state.read(d), k);
        break;
      case Op.Negate:
        this.sum(d, subtract, 0, state.read(d));
        break;
      case Op.Increment:
        this.logic(d, and(add(LEFT, 1), 0xff), and(xor(LEFT, -1), RESULT));
        break;
      case Op.Decrement:
        this.logic(d, and(subtract(LEFT, 1), 0xff), and(LEFT, xor(RESULT, -1)));
        break;
      case Op.AddToPair:
      case Op.SubtractFromPair:
        this.pairSum(d, op === Op.AddToPair ? add : subtract, k);
        break;
      case Op.And:
      case Op.AndConstant:
        this.logic(d, and(LEFT, op === Op.And ? state.read(second) : k));
        break;
      case Op.Or:
      case Op.OrConstant:
        this.logic(d, or(LEFT, op === Op.Or ? state.read(second) : k));
        break;
      case Op.Xor:
        this.logic(d, xor(LEFT, state.read(second)));
        break;
      case Op.Complement:
        this.logic(d, xor(LEFT, 0xff));
        state.setFlag(Sreg.C, 1);
        break;
      case Op.ShiftRight:
        this.shift(d, 0);
        break;
      case Op.ShiftRightSigned:
        this.shift(d, and(LEFT, 0x80));
        break;
      case Op.RotateRight:
        this.shift(d, shiftLeft(CARRY, 7));
        break;
      case Op.Multiply:
        this.product(d, k);
        break;
      case Op.Swap:
        state.write(d, and(shiftRight(multiply(state.read(d), 0x101), 4), 0xff));
        break;
      case Op.StoreT:
        state.setFlag(Sreg.T, differ(and(state.read(d), k), 0));
        break;
      case Op.LoadT:
        state.write(d, or(and(state.read(d), ~k), multiply(state.flag(Sreg.T), k)));
        break;
      case Op.ClearFlag:
      case Op.SetFlag:
        if (op === Op.SetFlag && k === Sreg.I) return false;
        this.settle();
        state.setFlag(k, op === Op.SetFlag ? 1 : 0);
        break;
      case Op.Move:
      case Op.MovePair:
        state.write(d, state.read(second));
        if (op === Op.MovePair) state.write(d + 1, state.read(second + 1));
        break;
      case Op.LoadConstant:
        state.write(d, k);
        break;
      default:
        return op === Op.Nothing;
    }
    return true;
  }

  private settleHalfCarry(): void {
    if (this.owesHalfCarry) this.state.write(Cell.HalfCarry, CARRIES);
    this.owesHalfCarry = false;
  }

  /** The result goes to register `d`, if there is one. */
  private sum(d: number | undefined, operator: Operator, left: Value, right: Value, withCarry = false): void {
    const { state } = this;
    const { body } = state;
    const keepsZ = withCarry && operator === subtract;
    body.set(Local.Left, left);
    body.set(Local.Right, right);
    body.set(Local.Result, withCarry ? operator(operator(LEFT, RIGHT), CARRY) : operator(LEFT, RIGHT));
    body.set(Local.Carry, bitOf(RESULT, 8));
    body.set(Local.NotZero, keepsZ ? or(RESULT_BYTE, get(Local.NotZero)) : RESULT_BYTE);
    if (d !== undefined) state.write(d, RESULT_BYTE);
    this.signs = [RESULT, CARRIES];
    this.owesHalfCarry = true;
  }

  /** `byte` and `overflow` may use `LEFT`, which is the register as it was. V is bit 7 of `overflow`, a byte. */
  private logic(d: number, byte: Value, overflow: Value = 0): void {
    const { state } = this;
    this.settleHalfCarry();
    state.body.set(Local.Left, state.read(d));
    state.body.set(Local.Result, byte);
    state.write(d, RESULT);
    state.body.set(Local.NotZero, RESULT);
    this.signs = [RESULT, overflow];
  }

  /** `incoming` has the new bit 7. */
  private shift(d: number, incoming: Value): void {
    this.logic(d, or(shiftRight(LEFT, 1), incoming), xor(RESULT, shiftLeft(and(LEFT, 1), 7)));
    this.state.setFlag(Sreg.C, and(LEFT, 1));
  }

  private pairSum(d: number, operator: Operator, constant: number): void {
    const { state } = this;
    const { body } = state;
    this.settleHalfCarry();
    body.set(Local.Left, state.pair(d));
    body.set(Local.Result, operator(LEFT, constant));
    state.setPair(d, RESULT);
    body.set(Local.Carry, bitOf(RESULT, 16));
    body.set(Local.NotZero, and(RESULT, 0xffff));
    this.signs = [shiftRight(RESULT, 8), shiftRight(xor(LEFT, RESULT), 8)];
  }

  /** It leaves the variables of the flags that are owed alone. */
  private product(d: number, k: number): void {
    const { state } = this;
    const { body } = state;
    const product = get(Local.Address);
    const factor = (register: number, signed: Product): Value =>
      k & signed ? signedByte(state.read(register)) : state.read(register);
    body.set(Local.Address, multiply(factor(d, Product.SignedLeft), factor(k & 31, Product.SignedRight)));
    body.set(Local.Carry, bitOf(product, 15));
    if (k & Product.Fractional) body.set(Local.Address, shiftLeft(product, 1));
    body.set(Local.NotZero, and(product, 0xffff));
    state.setPair(0, product);
  }
}
