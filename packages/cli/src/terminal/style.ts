export type Paint = (text: string) => string;
export type Palette = Readonly<Record<keyof typeof CODES, Paint>>;

const CODES = { plain: 0, bold: 1, dim: 2, red: 31, green: 32, yellow: 33, magenta: 35, cyan: 36 } as const;

/** Whether the stream is a terminal whose cursor can be moved. */
export function isCapable(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb';
}

/** Where the stream is no terminal, or NO_COLOR is set, each paint leaves its text as it is. */
export function paletteOf(stream: NodeJS.WriteStream): Palette {
  const hasColours = isCapable(stream) && !process.env.NO_COLOR;
  const paint = (code: number): Paint => (hasColours && code > 0 ? (text) => `\x1b[${code}m${text}\x1b[0m` : String);
  return Object.fromEntries(Object.entries(CODES).map(([name, code]) => [name, paint(code)])) as Palette;
}
