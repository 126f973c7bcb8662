/** Upper-case hex digits, zero-padded and with no prefix. */
export function hexDigits(value: number, width: number): string {
  return value.toString(16).toUpperCase().padStart(width, '0');
}

/** `0x` and upper-case hex digits, the way the MIRTOS console reads and writes numbers. */
export function hex(value: number, width = 2): string {
  return `0x${hexDigits(value, width)}`;
}

/** A whole number with commas. `toLocaleString` would cost every start 20 ms, to load its tables. */
export function withThousands(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 byte`, `2 bytes`. The count may be written out already, as by `withThousands`. */
export function counted(count: number | string, one: string, many = `${one}s`): string {
  return `${count} ${String(count) === '1' ? one : many}`;
}

/** The low `size` bytes, least significant first. */
export function littleEndian(value: number | bigint, size: number): number[] {
  const bytes: number[] = [];
  for (let index = 0; index < size; index++) {
    const isNarrow = typeof value === 'number' && index < 4;
    bytes.push(isNarrow ? (value >> (index * 8)) & 0xff : Number((BigInt(value) >> BigInt(index * 8)) & 0xffn));
  }
  return bytes;
}
