import { REGION_WORDS } from './vocabulary.ts';

type Region = keyof typeof REGION_WORDS;

export const REGIONS = Object.keys(REGION_WORDS) as Region[];

/** Amsterdam, The Hague, Rotterdam and Utrecht, by the first two digits. */
const BIG_CITIES = [10, 25, 30, 35];

/** The region of a Dutch postcode such as `3511 AB`, as in Vasconcelos (2010), section 2.4. */
export function regionOfPostcode(postcode: string): Region | undefined {
  const number = Number(/^([1-9]\d{3})(?:\s?[a-z]{2}|\.0+)?$/i.exec(postcode)?.[1]);
  if (Number.isNaN(number)) return undefined;
  if (BIG_CITIES.includes(Math.floor(number / 100))) return 'bigcity';
  return number < 4000 ? 'west' : number < 6500 ? 'south' : number < 8300 ? 'east' : 'north';
}
