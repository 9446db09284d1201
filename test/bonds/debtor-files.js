/** Synthetic debtor files in the issuers' form. */
import { file } from '../support/cli.js';

const tags = (fields) =>
  Object.entries(fields)
    .map(([tag, text]) => `<${tag}>${text}</${tag}>`)
    .join('');

export const entry = (isin, kind, band, amounts) =>
  tags({
    debitormasse: tags({ isin, laan_gruppe: kind, restgaeldinterval: band, [kind === 'C' ? 'I' : 'D']: tags(amounts) }),
  });

export const loans = (isin, kind, band, debt, count, [cash, cashCount, rate] = [0, 0, 0]) =>
  entry(isin, kind, band, {
    restgaeld_obl: String(debt).padStart(15, '0'),
    restgaeld_obl_kontant: cash,
    kontant_rente: rate,
    antal_obl_laan: count,
    antal_kontant_laan: cashCount,
  });

export const xml = (...entries) => file('debtors.xml', `<debitormasser>\n${entries.join('\n')}\n</debitormasser>`);
