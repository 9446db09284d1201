import { InputError } from '../base/errors.ts';
import { listOf } from '../base/words.ts';
import { type Day, endOfMonth, partsOf, weekday } from './day.ts';
import { HOLIDAYS } from './holidays.ts';

/** Whether a day is a business day. */
export type Calendar = (day: Day) => boolean;

export function calendarOf(currency: string): Calendar {
  const holidays = HOLIDAYS[currency];
  if (!holidays) {
    const known = listOf(Object.keys(HOLIDAYS), 'or');
    throw new InputError(`swaps need a holiday calendar, and there is none for ${currency}; use ${known}`);
  }
  const byYear: Day[][] = [];
  return (day) => {
    const { year } = partsOf(day);
    return weekday(day) % 6 !== 0 && !(byYear[year] ??= holidays(year)).includes(day);
  };
}

export function following(isOpen: Calendar, day: Day): Day {
  return isOpen(day) ? day : following(isOpen, day + 1);
}

export function preceding(isOpen: Calendar, day: Day): Day {
  return isOpen(day) ? day : preceding(isOpen, day - 1);
}

export function modifiedFollowing(isOpen: Calendar, day: Day): Day {
  const next = following(isOpen, day);
  return next <= endOfMonth(day) ? next : preceding(isOpen, day);
}

export function addBusinessDays(isOpen: Calendar, day: Day, count: number): Day {
  return count === 0 ? day : addBusinessDays(isOpen, following(isOpen, day + 1), count - 1);
}
