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

export type Warn = (message: string) => void;

/** Where warnings go when the caller names no other place. */
export const emitWarning: Warn = (message) => process.emitWarning(message, 'HaulbenchWarning');

export function withReadDefaults(options: ReadOptions = {}): ReadOptions & { warn: Warn } {
  return { ...options, warn: options.warn ?? emitWarning };
}

/** The flags that make another command read files with these options. */
export function readArguments({ decimal, encoding }: ReadOptions = {}): string[] {
  return [...(decimal ? ['--decimal', decimal] : []), ...(encoding ? ['--encoding', encoding] : [])];
}
