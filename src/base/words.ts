/** In lower case, with Danish letters spelt out and accents set apart from their letters. */
function foldLetters(text: string): string {
  return text.toLowerCase().normalize('NFD').replaceAll('æ', 'ae').replaceAll('ø', 'oe').replaceAll('a\u030a', 'aa');
}

/** A name without its case, accents, spaces and punctuation: `Original_Balance` and `originalBalance` are one name. */
export function plainName(name: string): string {
  // The classes of all the world's letters are slow to compile.
  if (/^[ -~]*$/.test(name)) return name.toLowerCase().replace(/[^a-z\d]/g, '');
  return foldLetters(name).replace(/[^\p{L}\p{N}]/gu, '');
}

/** Edits between two words, a swap of neighbours counting as one. */
function editDistance(a: string, b: string): number {
  const cost = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const replace = cost[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      cost[i][j] = Math.min(
        replace,
        cost[i - 1][j] + 1,
        cost[i][j - 1] + 1,
        swapped ? cost[i - 2][j - 2] + 1 : replace,
      );
    }
  }
  return cost[a.length][b.length];
}

/** The known word that `word` is most likely a misspelling of, if any is close. */
export function closest(word: string, known: Iterable<string>): string | undefined {
  const plain = plainName(word).slice(0, 80);
  let best: string | undefined;
  let least = Math.max(1, Math.floor(plain.length / 4)) + 1;
  for (const candidate of known) {
    const distance = editDistance(plain, plainName(candidate).slice(0, 80));
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** The cure for an unknown word: the likely spelling, or else the choices. */
export function suggest(word: string, known: Iterable<string>): string {
  const choices = [...known];
  const likely = closest(word, choices);
  return likely === undefined ? `expected ${listOf(choices, 'or')}` : `did you mean ${likely}?`;
}

/** `a, b and c`, cut short past thirty. */
export function listOf(words: readonly string[], conjunction = 'and'): string {
  const shown = words.length > 30 ? [...words.slice(0, 30), `${words.length - 30} more`] : words;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** As `toLocaleString` writes a whole number, but without loading the locales, which a short run would feel. */
export function withCommas(count: number): string {
  return Number.isSafeInteger(count) ? String(count).replace(/\B(?=(\d{3})+$)/g, ',') : count.toLocaleString('en-US');
}

export function countOf(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** A user's text as a message shows it: quoted, short, and with no control characters. */
export function quoted(text: string): string {
  return `"${(text.length > 60 ? `${text.slice(0, 57)}...` : text).replace(/\p{Cc}/gu, '?')}"`;
}

export function percent(share: number, digits = 0): string {
  return `${(100 * share).toFixed(digits)}%`;
}

/** Text as a person sees it: one form of each letter, space and dash, and nothing that does not show. */
function asSeen(text: string): string {
  return text
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFKC')
    .replace(/[\p{Pd}\u2212]/gu, '-')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Cyrillic and Greek letters that print as Latin ones do, and those Latin letters. */
const LOOK_ALIKES = 'АВЕКМНОРСТХаеорсхΑΒΕΖΗΙΚΜΝΟΡΤΥΧο';
const LATIN = 'ABEKMHOPCTXaeopcxABEZHIKMNOPTYXo';

/** What ids are compared by: two that look the same have one key. Case, punctuation and leading zeros count. */
export function idKey(id: string): string {
  if (/^[!-~]*$/.test(id)) return id;
  return asSeen(id).replace(/[\u0391-\u0445]/g, (letter) => LATIN[LOOK_ALIKES.indexOf(letter)] ?? letter);
}

/**
 * What labels are compared by. Case, spacing and the accents of Latin letters do not count, so `Self-employed` is
 * `self_employed`. Signs do: `A+`, `A-` and `A` are three labels, as are `<80`, `>80` and `80`, or `1.5`, `1-5` and `15`.
 */
export function labelKey(label: string): string {
  const key = foldLetters(asSeen(label))
    .replace(/(?<=[a-z])\p{M}+/gu, '')
    .replace(/(?<=\p{L})[.'’](?!\d)/gu, '')
    .replace(/(?<=\p{L})[ _,-]+(?=\p{L})/gu, '')
    .replace(/[ _]+/g, ' ')
    .replace(/(?<!\d) | (?!\d)/g, '');
  return key === '' ? label : key;
}
