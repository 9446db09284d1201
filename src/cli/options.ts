/** Flags that several commands share. Each is passed to the job under its own name, and checked there. */
import { InvalidArgumentError, Option } from 'commander';

export const option = (flags: string, description: string): Option => new Option(flags, description);

export function splitPair(text: string): { name: string; value: string } {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return { name: text.slice(0, at).trim(), value: text.slice(at + 1).trim() };
}

export class PairsOption extends Option {}

/** A repeatable NAME=VALUE. */
export function pairs(flags: string, description: string): Option {
  return new PairsOption(flags, description).argParser((text, earlier?: Record<string, string>) => {
    const { name, value } = splitPair(text);
    return { ...earlier, [name]: value };
  });
}

export function repeated(flags: string, description: string): Option {
  return option(flags, description).argParser((text, earlier: string[] = []) => [...earlier, text]);
}

/** Repeatable, and each value may hold several. */
function commaSeparated(flags: string, description: string): Option {
  return option(flags, description).argParser((text, earlier: string[] = []) => [...earlier, ...text.split(',')]);
}

const grouped = (heading: string, ...options: Option[]): Option[] => options.map((each) => each.helpGroup(heading));

export const MARKET = option('--market <file>', 'a market file, or the name of a bundled one');
export const MODEL = option('--model <name|file>', 'none, cpr:6%, psa:150, a built-in name or a model file');
export const SET = pairs('--set <name=value>', 'override a model variable; repeatable');
export const BY = option('--by <column>', 'subtotals by a column');
export const NO_GREEKS = option('--no-greeks', 'skip the shifted revaluations');

const QUOTE = [
  option('--spread <rate|par>', "the OAS to discount at, such as 50bp; else each row's price or spread; else zero"),
  option('--price <price>', 'the price per 100 to solve one OAS from'),
  option('--compounding <how>', 'of the spread: continuous (default) or annual'),
];

export const BACKEND = option('--backend <name>', 'auto (default), avx512, avx2 or wasm; all give the same result');

export const SAMPLING = grouped(
  'Simulation:',
  option('--static', 'one path along the forward curve'),
  option('--paths <n>', 'Monte Carlo paths (1,024; 4,096 for bonds)'),
  option('--seed <n>', 'seed of the paths (1)'),
  BACKEND,
  option('--threads <n>', 'threads to work on (all cores)'),
  option('--cluster [url]', 'run on the workers of this Redis; with no URL, that of PATHWISE_REDIS_URL'),
);

export const READING = grouped(
  'What a file leaves open:',
  pairs('--column <name=header>', 'the header that holds a column; repeatable'),
  pairs('--default <name=value>', 'the value of an empty or absent column; repeatable'),
  commaSeparated('--ignore <header>', 'a column to leave unread, with no warning; repeatable'),
  option('--date-order <order>', 'dmy, mdy, or serial for Excel day numbers'),
  option('--rates-in <unit>', 'percent or decimal'),
  option('--decimal-mark <mark>', 'point or comma'),
  option('--sheet <name>', 'the sheet of a workbook'),
  option('--skip-invalid', 'leave bad rows out and say how much that is'),
);

export const BONDS = grouped(
  'Bonds:',
  option('--settle <date>', 'the settlement date (two business days after the market)'),
  repeated('--debtors <xml>', "an issuer's debtor distribution; repeatable"),
  option('--schedules <file>', 'the redemptions of bonds or trades, by id and date'),
);

export const OUTPUT = grouped(
  'Output:',
  option('--json', 'print the result as JSON, and nothing else'),
  option('--out <file>', 'write the rows as .csv, .xlsx or .parquet'),
  option('--report <file.html>', 'write a self-contained report with charts'),
  option('--entity <name>', 'whose figures these are, for the report and the workbook'),
  option('--author <name>', 'who prepared them, likewise'),
);

export const CREDIT = option('--credit <curve>', "cdr:1%, sda:100 or none, in place of the model's defaults").helpGroup(
  'Defaults:',
);

const LOSSES = grouped(
  'Defaults:',
  option('--severity <share>', 'the share of a default that is lost, for loans that give none'),
  option('--recovery-lag <months>', 'from a default to its recovery, for loans that give none (12)'),
);

export const SERVICING = option('--servicing', "hold the servicing fee in place of the loans, at the loans' OAS");

const FEW_PATHS = grouped(
  'Simulation:',
  option('--paths-per-loan <n>', 'for large books: run each loan on only so many of the paths'),
);

export const POSITIONS = [
  MARKET,
  MODEL,
  SET,
  ...QUOTE,
  SERVICING,
  CREDIT,
  ...LOSSES,
  ...SAMPLING,
  ...FEW_PATHS,
  ...READING,
  ...BONDS,
];
export const EXISTING = repeated('--existing <file>', 'swaps, options and funding already held; repeatable');
export const PROPOSED = repeated('--proposed <file>', 'trades not yet done, such as hedge --out writes; repeatable');
export const METHOD = option('--method <method>', 'adjoint (default), or bump to compute the same by revaluation');
