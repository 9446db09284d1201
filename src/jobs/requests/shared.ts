/** The options that several requests share, as a caller writes them. The schemas that check them are in `../request.ts`. */
import type { Source } from '../../io/intake.ts';
import type { MarketSource } from '../../io/market/read-market.ts';
import type { ModelSource } from '../../io/model-file.ts';
import type { TableSource } from '../../io/tables/read-table.ts';
import type { HeldSource } from '../portfolio-file.ts';

/** A number, or the same as text. */
export type Numeric = number | string;

/** A decimal such as `0.005`, or text with its unit, such as `'50bp'` or `'0.5%'`. */
export type Rate = number | string;

/** A list, or text with commas between its items. */
export type List = string | readonly string[];

export type OneOrMore<T> = T | readonly T[];

/** What a table can leave open. */
export interface ReadingOptions {
  /** The header that holds each column, as in `{ balance: 'Hoofdsom' }`. */
  column?: Record<string, string>;
  /** The value of an empty or absent column. */
  default?: Record<string, Numeric>;
  /** Headers to leave unread, with no warning. */
  ignore?: List;
  /** How to read dates that could go either way; `serial` is Excel's day numbers. */
  dateOrder?: 'dmy' | 'mdy' | 'serial';
  /** The unit of rates that have none. */
  ratesIn?: 'percent' | 'decimal';
  /** The mark before the decimals. */
  decimalMark?: 'point' | 'comma';
  /** The sheet of a workbook. */
  sheet?: string;
  /** Leaves bad rows out, and warns of how much that is. */
  skipInvalid?: boolean;
}

export interface ChartOptions {
  /** Adds the series that reports draw to the result, under `charts`. */
  charts?: boolean;
}

export interface BackendOptions {
  /** What runs the inner loops; `auto` unless given. All give the same result. */
  backend?: 'auto' | 'avx512' | 'avx2' | 'wasm';
}

export interface SimulationOptions extends BackendOptions {
  /** One path along the forward curve, in place of Monte Carlo. */
  static?: boolean;
  /** The number of paths: 1,024 unless given, and 4,096 for bonds. */
  paths?: Numeric;
  /** The seed of the paths; 1 unless given. */
  seed?: Numeric;
  /** Threads to work on, the calling one included; all cores unless given. */
  threads?: Numeric;
  /** The URL of a Redis whose workers do the work, or `true` for that of `PATHWISE_REDIS_URL`. */
  cluster?: string | true;
}

export interface BondOptions {
  /** The settlement date, as YYYY-MM-DD; two business days after the market's unless given. */
  settle?: string;
  /** Issuers' debtor distributions, as XML. */
  debtors?: OneOrMore<Source>;
  /** The redemptions of bonds or trades, by id and date. */
  schedules?: TableSource;
}

export interface MarketOptions {
  /** A market file, its contents, or the name of a bundled market. */
  market: MarketSource;
}

export interface VariableOptions {
  /** Overrides the model's variables, as in `{ portability: '30%' }`. */
  set?: Record<string, Numeric>;
}

export interface GreekOptions {
  /** `false` skips the shifted revaluations, and so duration and convexity. */
  greeks?: boolean;
}

export interface SubtotalOptions {
  /** A column to give subtotals by. */
  by?: string;
}

export interface HedgedOptions {
  /** Lists of the trades that are already held. */
  existing?: OneOrMore<TableSource>;
}

/** What is held, and how it is valued. */
export interface PositionOptions
  extends MarketOptions, VariableOptions, SimulationOptions, ChartOptions, ReadingOptions, BondOptions {
  /** A loan tape, a list of bonds or of trades, or a portfolio. */
  tape: HeldSource;
  /** The prepayment model: `none`, `cpr:6%`, `psa:150`, a built-in name, a model file or its contents. */
  model?: ModelSource;
  /** The OAS to discount at, as a decimal or with its unit, or `par`; else each row's price or spread; else zero. */
  spread?: Rate;
  /** The price per 100 to solve one OAS from. */
  price?: Numeric;
  /** How the spread compounds; continuously unless given. */
  compounding?: 'continuous' | 'annual';
  /** Holds the servicing fee in place of the loans, at the loans' OAS. */
  servicing?: boolean;
  /** `cdr:1%`, `sda:100` or `none`, in place of the model's defaults. */
  credit?: string;
  /** The share of a default that is lost, for loans that give none. */
  severity?: Rate;
  /** The months from a default to its recovery, for loans that give none; 12 unless given. */
  recoveryLag?: Numeric;
  /** For large books: runs each loan on only so many of the paths. */
  pathsPerLoan?: Numeric;
}
