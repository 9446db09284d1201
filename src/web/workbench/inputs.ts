/** What a user has chosen and typed, and the request that it makes. */

/** A bundled file has only a name. An upload has its bytes, and whatever was edited its text. */
export interface Chosen {
  readonly name: string;
  readonly base64?: string;
  readonly text?: string;
}

/** By the request's key. Empty text leaves a key out. */
export type Inputs = Readonly<Partial<Record<string, Chosen | string>>>;

/** Keys whose text is NAME=VALUE pairs, with semicolons between them. */
const PAIRS = ['set', 'column', 'default'];

function pairsOf(key: string, text: string): Record<string, string> {
  const entries = text
    .split(';')
    .filter((pair) => pair.trim())
    .map((pair): [string, string] => {
      const at = pair.indexOf('=');
      if (at < 1) throw new Error(`--${key}: found ${pair.trim()}, expected NAME=VALUE; put semicolons between pairs`);
      return [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
    });
  return Object.fromEntries(entries);
}

function sent(key: string, given: Chosen | string): unknown {
  if (typeof given === 'string') return PAIRS.includes(key) ? pairsOf(key, given) : given.trim();
  const { name, text, base64 } = given;
  return text !== undefined ? { name, text } : base64 !== undefined ? { name, base64 } : name;
}

export function requestOf(inputs: Inputs, keys: readonly string[]): Record<string, unknown> {
  const entries = keys.map((key): [string, unknown] => [key, sent(key, inputs[key] ?? '')]);
  return Object.fromEntries(entries.filter(([key, value]) => value !== '' && inputs[key]));
}

/** The input that an error is about: its message starts with that file's name, or with that key's flag. */
export function keyOfError(message: string, inputs: Inputs, keys: readonly string[]): string | undefined {
  const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return keys.find((key) => {
    const given = inputs[key];
    const places = [flagOf(key), ...(typeof given === 'object' && given.name ? [given.name] : [])];
    return places.some((place) => message.startsWith(`${place}:`) || message.startsWith(`${place} `));
  });
}

export function upload(file: File): Promise<Chosen> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: (reader.result as string).replace(/^[^,]*,?/, '') });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read; choose it again`));
    reader.readAsDataURL(file);
  });
}

/** An upload's text, for the editor. Until it is edited, the server gets the bytes as they were. */
export function textOf(base64: string): string {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const marked = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0]];
  try {
    return new TextDecoder(marked, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
