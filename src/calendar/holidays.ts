import { type Day, dayOf, weekday } from './day.ts';

/** Easter Sunday, by the anonymous Gregorian algorithm (Meeus). */
function easter(year: number): Day {
  const [golden, century, rest] = [year % 19, Math.floor(year / 100), year % 100];
  const lunar = Math.floor((century - Math.floor((century + 8) / 25) + 1) / 3);
  const fullMoon = (19 * golden + century - Math.floor(century / 4) - lunar + 15) % 30;
  const toSunday = (32 + 2 * (century % 4) + 2 * Math.floor(rest / 4) - fullMoon - (rest % 4)) % 7;
  const correction = Math.floor((golden + 11 * fullMoon + 22 * toSunday) / 451);
  return dayOf(year, 3, 22 + fullMoon + toSunday - 7 * correction);
}

function target(year: number): Day[] {
  const sunday = easter(year);
  return [dayOf(year, 1, 1), sunday - 2, sunday + 1, dayOf(year, 5, 1), dayOf(year, 12, 25), dayOf(year, 12, 26)];
}

function denmark(year: number): Day[] {
  const [maundyThursday, goodFriday, easterMonday, prayerDay, ascension, whitMonday] = [-3, -2, 1, 26, 39, 50];
  const moving = [maundyThursday, goodFriday, easterMonday, ascension, ascension + 1, whitMonday];
  if (year <= 2023) moving.push(prayerDay);
  return [
    ...moving.map((offset) => easter(year) + offset),
    dayOf(year, 1, 1),
    dayOf(year, 6, 5),
    ...[24, 25, 26, 31].map((day) => dayOf(year, 12, day)),
  ];
}

/** The US government securities market, on whose days SOFR is published. */
function unitedStates(year: number): Day[] {
  const [monday, thursday, saturday, sunday] = [1, 4, 6, 0];
  const firstFrom = (wanted: number, month: number, day: number): Day =>
    dayOf(year, month, day) + ((wanted - weekday(dayOf(year, month, day)) + 7) % 7);
  const sundayToMonday = (day: Day): Day => (weekday(day) === sunday ? day + 1 : day);
  const nearestWeekday = (day: Day): Day => (weekday(day) === saturday ? day - 1 : sundayToMonday(day));
  return [
    sundayToMonday(dayOf(year, 1, 1)),
    firstFrom(monday, 1, 15), // Martin Luther King Day
    firstFrom(monday, 2, 15), // Presidents' Day
    easter(year) - 2,
    firstFrom(monday, 5, 25), // Memorial Day
    ...(year >= 2022 ? [nearestWeekday(dayOf(year, 6, 19))] : []),
    nearestWeekday(dayOf(year, 7, 4)),
    firstFrom(monday, 9, 1), // Labor Day
    firstFrom(monday, 10, 8), // Columbus Day
    sundayToMonday(dayOf(year, 11, 11)),
    firstFrom(thursday, 11, 22), // Thanksgiving
    nearestWeekday(dayOf(year, 12, 25)),
  ];
}

/** A year's holidays, by currency. */
export const HOLIDAYS: Readonly<Partial<Record<string, (year: number) => Day[]>>> = {
  EUR: target,
  USD: unitedStates,
  DKK: denmark,
};
