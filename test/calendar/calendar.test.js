import { expect, test } from 'vitest';
import { calendarOf, modifiedFollowing } from '../../src/calendar/business-days.ts';
import { dayOf, formatDay, parseIsoDay, rollMonths, weekday } from '../../src/calendar/day.ts';
import { formatTenor, parseTenor } from '../../src/calendar/tenor.ts';

function closedWeekdays(currency, year) {
  const days = Array.from({ length: 365 }, (_, i) => dayOf(year, 1, 1 + i));
  const isOpen = calendarOf(currency);
  return days.filter((day) => weekday(day) % 6 !== 0 && !isOpen(day)).map((day) => formatDay(day).slice(5));
}

// From QuantLib 1.29: TARGET and UnitedStates(GovernmentBond).
test.each([
  ['EUR', 2022, '04-15 04-18 12-26'],
  ['EUR', 2023, '04-07 04-10 05-01 12-25 12-26'],
  ['EUR', 2027, '01-01 03-26 03-29'],
  ['USD', 2021, '01-01 01-18 02-15 04-02 05-31 07-05 09-06 10-11 11-11 11-25 12-24'],
  ['USD', 2022, '01-17 02-21 04-15 05-30 06-20 07-04 09-05 10-10 11-11 11-24 12-26'],
  ['USD', 2023, '01-02 01-16 02-20 04-07 05-29 06-19 07-04 09-04 10-09 11-23 12-25'],
  ['USD', 2027, '01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 10-11 11-11 11-25 12-24'],
])("%s holidays in %i are QuantLib's", (currency, year, days) => {
  expect(closedWeekdays(currency, year).join(' ')).toBe(days);
});

// QuantLib 1.29's Denmark lacks the bank holidays (the day after Ascension, 24 and 31 December), and still has
// Great Prayer Day, abolished from 2024.
test.each([
  [2023, '04-06 04-07 04-10 05-05 05-18 05-29 06-05 12-25 12-26', ['05-19'], []],
  [2027, '01-01 03-25 03-26 03-29 04-23 05-06 05-17', ['05-07', '12-24', '12-31'], ['04-23']],
])("Danish holidays in %i are QuantLib's, brought up to date", (year, days, added, removed) => {
  const expected = [...days.split(' '), ...added].filter((day) => !removed.includes(day)).sort();
  expect(closedWeekdays('DKK', year)).toEqual(expected);
});

test('a month end stays one, and modified following stays in the month', () => {
  expect(formatDay(rollMonths(parseIsoDay('2023-02-28'), 12))).toBe('2024-02-29');
  expect(formatDay(rollMonths(parseIsoDay('2024-01-30'), 2))).toBe('2024-03-30');
  expect(formatDay(modifiedFollowing(calendarOf('EUR'), parseIsoDay('2024-03-30')))).toBe('2024-03-28');
});

test('a date or a calendar that does not exist is refused', () => {
  expect(parseIsoDay('2023-02-29')).toBeUndefined();
  expect(() => calendarOf('JPY')).toThrow(/none for JPY/);
});

test('tenors are read as vendors write them', () => {
  const labels = { '1Mo': '1M', '1 WK': '1W', '10Yr': '10Y', '1.5 Month': '6W', '0.25Y': '3M', '0.2Y': '73D' };
  for (const [label, tenor] of Object.entries(labels)) expect(formatTenor(parseTenor(label))).toBe(tenor);
  for (const label of ['0Y', '10', '1.5D', '999Y']) expect(parseTenor(label)).toBeUndefined();
});
