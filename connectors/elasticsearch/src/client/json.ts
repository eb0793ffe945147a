/** For answers whose numbers are small. */
export function parseJson<T>(body: Buffer | string): Partial<T> | undefined {
  try {
    const value = JSON.parse(body.toString());
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

export function jsonBody(value: object): Buffer {
  return Buffer.from(JSON.stringify(value));
}
