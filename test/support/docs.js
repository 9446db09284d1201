import { readdirSync, readFileSync } from 'node:fs';
import { bundled } from '../../src/base/package.ts';

/** The manual's pages, as paths from the package's root. */
export const PAGES = [
  'README.md',
  ...readdirSync(bundled('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const FENCED = /^ *```(\w*)\n(.*?)^ *```$/gms;

export const textOf = (page) => readFileSync(bundled(page), 'utf8').replaceAll('\r\n', '\n');

export const proseOf = (page) => textOf(page).replace(FENCED, '');

export const blocksOf = (page, language) =>
  [...textOf(page).matchAll(FENCED)].filter(([, tag]) => tag === language).map(([, , code]) => code);
