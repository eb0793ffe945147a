// Draws docs/nexmark.svg from the Nexmark tables of docs/performance.md. Usage: nexmark-chart.js [--check]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writePages } from './generated-page.js';
import { ROOT } from './workspace.js';

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [720, 170, 20, 56, 20];
const TICKS = [0.5, 1, 2, 3, 5, 10, 20];
const COLOURS = { CSV: '#0b6bcb', JSON: '#d9730d' };

const page = readFileSync(join(ROOT, 'docs/performance.md'), 'utf8');
const series = [...page.matchAll(/^### ((CSV|JSON), parallelism (\d))\n+((?:\|.*\n)+)/gm)].map(
  ([, title, format, parallelism, table]) => {
    const cells = table.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));
    const ratios = cells.map(([, name, , ratio]) => [name?.replace(/ \(.*| of \d+$/, ''), Number(ratio)]);
    return { title, format, isFilled: parallelism === '1', ratios: new Map(ratios.filter(([, ratio]) => ratio > 0)) };
  },
);
const names = [...series[0].ratios.keys()];
const bottom = TOP + ROW * names.length;

const xOf = (ratio) =>
  (LEFT + ((WIDTH - LEFT - RIGHT) * Math.log(ratio / TICKS[0])) / Math.log(TICKS.at(-1) / TICKS[0])).toFixed(1);
const text = (x, y, anchor, content) => `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`;
const line = (x1, y1, x2, y2, colour) => `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" stroke="${colour}"/>`;
const dot = ({ format, isFilled }, x, y) =>
  `<circle cx="${x}" cy="${y}" r="4" stroke="${COLOURS[format]}" stroke-width="1.5" fill="${isFilled ? COLOURS[format] : 'none'}"/>`;

const legend = series.flatMap((each, i) => [dot(each, 30 + 170 * i, 38), text(40 + 170 * i, 42, 'start', each.title)]);
const axis = TICKS.flatMap((tick) => [
  line(xOf(tick), TOP, xOf(tick), bottom, tick === 1 ? '#222' : '#ccc'),
  text(xOf(tick), bottom + 16, 'middle', `${tick}×`),
]);
const rows = names.flatMap((name, i) => {
  const y = TOP + ROW * (i + 0.5);
  const dots = series.map((each) => dot(each, xOf(each.ratios.get(name)), y));
  return [line(LEFT, y, WIDTH - RIGHT, y, '#eee'), text(LEFT - 10, y + 4, 'end', name), ...dots];
});
const title = "Nexmark: Millrace's throughput over Flink's. Left of 1×, Flink is faster.";
const svg = [
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 28}" width="${WIDTH}" font-family="sans-serif" font-size="12">`,
  `<title>${title}</title>`,
  `<rect width="${WIDTH}" height="${bottom + 28}" fill="#fff"/>`,
  text(WIDTH / 2, 20, 'middle', title),
  ...legend,
  ...axis,
  ...rows,
  '</svg>\n',
];
writePages({ 'docs/nexmark.svg': svg.join('\n') });
