import { SaxesParser } from 'saxes';
import { InputError, inputError, messageOf } from '../base/errors.ts';

/** Names come without their namespace prefix. */
export interface XmlHandlers {
  readonly open?: (name: string, attributes: Readonly<Partial<Record<string, string>>>, line: number) => void;
  /** `text` is what the element held since its last child. */
  readonly close?: (name: string, text: string, line: number) => void;
}

/** Streams through a document. No entity is ever expanded but XML's own five, and a DOCTYPE is refused. */
export function walkXml(xml: string, name: string, { open, close }: XmlHandlers): void {
  const parser = new SaxesParser();
  const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
  let text = '';
  parser.on('doctype', () => {
    throw inputError(`${name}:${parser.line}`, 'found a DOCTYPE, whose entities are not read; remove it');
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('opentag', (tag) => {
    text = '';
    open?.(local(tag.name), tag.attributes, parser.line);
  });
  parser.on('closetag', (tag) => {
    close?.(local(tag.name), text, parser.line);
    text = '';
  });
  try {
    parser.write(xml).close();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw inputError(
      `${name}:${parser.line}`,
      `the XML is damaged (${messageOf(error)}); fetch or save the file again`,
    );
  }
}
