export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** What a file cannot say about itself. */
export interface ReadOptions {
  /** Settles numbers such as 1.234 in tables. */
  decimal?: DecimalMark;
  /** The code page of files that are not Unicode. */
  encoding?: string;
  /** Hears of whatever was ignored or assumed. */
  warn?(message: string): void;
}

let defaults: ReadOptions = {};

/** The command line sets these once, and they hold for every file that the command reads. */
export function setReadDefaults(options: ReadOptions): void {
  defaults = options;
}

export function withReadDefaults({ decimal, encoding, warn }: ReadOptions = {}): ReadOptions & { warn: Warn } {
  return {
    decimal: decimal ?? defaults.decimal,
    encoding: encoding ?? defaults.encoding,
    warn: warn ?? defaults.warn ?? ((message) => process.emitWarning(message, 'HaulbenchWarning')),
  };
}

export type Warn = (message: string) => void;

/** The flags that make another command read files as this one does. */
export function readArguments(): string[] {
  const { decimal, encoding } = defaults;
  return [...(decimal ? ['--decimal', decimal] : []), ...(encoding ? ['--encoding', encoding] : [])];
}
