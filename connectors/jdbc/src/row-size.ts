/** Roughly, in bytes. */
export function sizeOf(values: readonly unknown[]): number {
  let size = 8 * values.length;
  for (const value of values) {
    if (typeof value === 'string' || value instanceof Uint8Array) size += value.length;
    else if (Array.isArray(value)) size += sizeOf(value);
  }
  return size;
}
