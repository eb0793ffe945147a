import { Types, timeZoneOf } from '@millrace/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { call, keyword, literal } from '../src/index.js';
import { compiled, seeded } from './general-support.js';

const [TEXT, LOCAL, INSTANT] = [Types.STRING, Types.timestamp(3), Types.timestampLtz(3)];
const HOUR = 3_600_000;
const utc = (text) => Date.parse(`${text}Z`);
const calling = (name, types, settings) => compiled(types, (...args) => call(name, ...args), settings);
const between = (first, last) => fc.integer({ min: utc(`${first}-01-01T00:00`), max: utc(`${last}-01-01T00:00`) });

describe('time zones', () => {
  const ZONES = ['America/New_York', 'Australia/Lord_Howe', 'America/Sao_Paulo', 'Africa/Casablanca', 'Pacific/Apia'];

  it.each(ZONES)('reads the clocks of %s as Intl does, and back', (timeZone) => {
    const clock = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    const [format, zone] = [calling('DATE_FORMAT', [INSTANT, TEXT], { timeZone }), timeZoneOf(timeZone)];
    fc.assert(
      fc.property(between(1900, 2100), (instant) => {
        expect(format(instant, 'yyyy-MM-dd HH:mm:ss')).toBe(clock.format(instant));
        const first = zone.toInstant(zone.toLocal(instant));
        expect(first).toBeLessThanOrEqual(instant);
        expect(zone.toLocal(first)).toBe(zone.toLocal(instant));
      }),
      seeded(300),
    );
  });

  it.each([
    ['America/New_York', '2024-03-10T02:30', '2024-03-10T07:30', 'skipped'],
    ['America/New_York', '2024-11-03T01:30', '2024-11-03T05:30', 'repeated'],
    ['Australia/Lord_Howe', '2024-10-06T02:15', '2024-10-05T15:45', 'skipped by half an hour'],
    ['Pacific/Apia', '2011-12-30T12:00', '2011-12-30T22:00', 'on a skipped day'],
    ['GMT-03:30', '2024-01-01T00:00', '2024-01-01T03:30', 'at a fixed offset'],
  ])('in %s takes %s for %s UTC (%s)', (timeZone, local, instant) => {
    expect(timeZoneOf(timeZone).toInstant(utc(local))).toBe(utc(instant));
  });

  it('changes the offset at the very millisecond', () => {
    const change = utc('2024-03-31T01:00');
    expect([change - 1, change].map((time) => timeZoneOf('Europe/Berlin').offsetAt(time))).toEqual([HOUR, 2 * HOUR]);
  });

  it.each([
    ['America/New_York', '2024-03-10T12:00', 23],
    ['America/New_York', '2024-11-03T12:00', 25],
    ['America/Sao_Paulo', '2018-11-04T12:00', 23],
  ])('gives the day in %s around %s %i hours', (timeZone, noon, hours) => {
    const round = (name) => compiled([INSTANT], (time) => call(name, time, keyword('DAY')), { timeZone })(utc(noon));
    expect(round('CEIL') - round('FLOOR')).toBe(hours * HOUR);
  });

  it('refuses a zone that does not exist', () => {
    expect(() => timeZoneOf('Mars/Olympus')).toThrow("There is no time zone 'Mars/Olympus'");
  });
});

describe('the calendar', () => {
  it('has the fields that Date has', () => {
    const names = ['YEAR', 'MONTH', 'DAYOFMONTH', 'DAYOFWEEK', 'HOUR', 'MINUTE', 'SECOND'];
    const fields = compiled([LOCAL], (time) => call('ARRAY', ...names.map((name) => call(name, time))));
    fc.assert(
      fc.property(between('0001', 9999), (millis) => {
        const date = new Date(millis);
        const [year, month, day, ...clock] = date.toISOString().split(/\D/, 6).map(Number);
        expect(fields(millis)).toEqual([year, month, day, date.getUTCDay() + 1, ...clock]);
      }),
      seeded(500),
    );
  });

  it.each(['YEAR', 'QUARTER', 'MONTH', 'WEEK', 'DAY', 'SECOND'])('counts each %s that was added', (unit) => {
    const count = compiled([LOCAL, Types.INT], (time, n) =>
      call('TIMESTAMPDIFF', keyword(unit), time, call('TIMESTAMPADD', keyword(unit), n, time)),
    );
    fc.assert(
      fc.property(between(1800, 2200), fc.nat(500), (time, n) => count(time, n) === n),
      seeded(300),
    );
  });
});

describe("Java's patterns", () => {
  const format = calling('DATE_FORMAT', [LOCAL, TEXT]);
  const parse = calling('TO_TIMESTAMP', [TEXT, TEXT]);

  it.each(['yyyy-MM-dd HH:mm:ss.SSS', 'yyyyMMddHHmmssSSS', "EEEE, d MMMM yyyy 'at' h:m:s.SSS a"])(
    'reads what %s writes',
    (pattern) => {
      fc.assert(
        fc.property(between(1000, 9999), (time) => parse(format(time, pattern), pattern) === time),
        seeded(300),
      );
    },
  );

  it.each([
    ['ss', ['59', '59', '00', '59']],
    ['ss[.SSS]', ['59.250', '59.999', '00.000', '59.001']],
    ['pppS', ['  2', '  9', '  0', '  0']],
    ['A', ['86399250', '86399999', '0', '86399001']],
  ])('writes neighbouring times by %s', (pattern, texts) => {
    expect([-750, -1, 0, -999].map((millis) => format(millis, pattern))).toEqual(texts);
  });

  it('gives letters the meaning of each of the two Java classes', () => {
    const time = utc('2024-03-09T15:07:00.250');
    expect(format(time, 'u S')).toBe('2024 2');
    expect(calling('FROM_UNIXTIME', [Types.BIGINT, TEXT])(Math.floor(time / 1000), 'u S')).toBe('6 0');
  });

  it('refuses a bad constant pattern while planning, and one from a column while running', () => {
    const failure = (code) => expect.objectContaining({ code });
    expect(() => compiled([LOCAL], (time) => call('DATE_FORMAT', time, literal("yyyy 'open", TEXT)))).toThrow(
      failure('VALIDATION'),
    );
    expect(() => format(0, 'yyyy-bb')).toThrow(failure('EVALUATION'));
  });
});

describe('clocks', () => {
  const settings = { timeZone: 'Asia/Tokyo', startTime: 5, clock: { now: () => 20 * HOUR } };

  it.each([
    ['CURRENT_TIMESTAMP', 20 * HOUR, 5],
    ['LOCALTIMESTAMP', 29 * HOUR, 9 * HOUR + 5],
    ['CURRENT_DATE', 1, 0],
    ['CURRENT_ROW_TIMESTAMP', 20 * HOUR, 20 * HOUR],
  ])('%s is %i in streaming and %i in batch mode', (name, ...expected) => {
    const modes = ['streaming', 'batch'];
    expect(modes.map((runtimeMode) => calling(name, [], { ...settings, runtimeMode })())).toEqual(expected);
  });

  it('has no watermark before the first', () => {
    const at = (watermark) => calling('CURRENT_WATERMARK', [LOCAL], { watermark: () => watermark })(0);
    expect([at(-Infinity), at(7)]).toEqual([null, 7]);
  });
});
