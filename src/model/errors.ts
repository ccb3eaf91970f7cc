export type Path = readonly PropertyKey[];

/** One broken rule in a document: where it is, and what is wrong there. */
export interface Problem {
  path: Path;
  message: string;
}

const PROBLEMS_SHOWN = 100;
/** A reader may stop looking after this many. */
export const MOST_PROBLEMS = 2000;

/** The user's input or usage is at fault. The command line prints the message alone and exits 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    message: string,
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }

  static of(source: string, problems: readonly Problem[]): InputError {
    const lines = problems
      .slice(0, PROBLEMS_SHOWN)
      .map(({ path, message }) => [source, formatPath(path), message].filter(Boolean).join(': '));
    const hidden = problems.length - PROBLEMS_SHOWN;
    if (hidden > 0) lines.push(`and ${problems.length < MOST_PROBLEMS ? hidden : 'many'} more`);
    return new InputError(lines.join('\n'), problems);
  }
}

function formatPath(path: Path): string {
  const step = (key: PropertyKey): string => {
    if (typeof key === 'number') return `[${key}]`;
    return /^[A-Za-z_$][\w$]*$/.test(String(key)) ? `.${String(key)}` : `[${show(String(key))}]`;
  };
  return path.map(step).join('').replace(/^\./, '');
}

/** A user's value as it appears in a message: quoted, and short. */
export function show(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > 80 ? `${value.slice(0, 77)}...` : value);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
