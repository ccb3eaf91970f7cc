import type { Table } from './text.js';

const SIGNS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '"': '\\texttt{"}',
  '<': '$<$',
  '>': '$>$',
  '|': '$|$',
  '±': '$\\pm$',
  µ: '$\\mu$',
  ß: '{\\ss}',
  ø: '{\\o}',
  Ø: '{\\O}',
  æ: '{\\ae}',
  ł: '{\\l}',
  Ł: '{\\L}',
  // After the end of a line these two would be read as its arguments, and a backtick makes ligatures.
  '[': '{[}',
  '*': '{*}',
  '`': '{`}',
};
const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030c': 'v',
  '\u0327': 'c',
};
/** From U+03B1 on. Omicron has no command. */
const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi  pi rho varsigma sigma tau upsilon phi chi psi omega'.split(
    ' ',
  );

function texOf(letter: string, accent: string): string {
  const code = letter.codePointAt(0) as number;
  if (/[a-z]/i.test(letter) && ACCENTS[accent]) return `\\${ACCENTS[accent]}{${letter}}`;
  if (GREEK[code - 0x3b1]) return `$\\${GREEK[code - 0x3b1]}$`;
  if ('#$%&_{}'.includes(letter)) return `\\${letter}`;
  return SIGNS[letter] ?? (/[ -~]/.test(letter) ? letter : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`);
}

/** In ASCII, so that any LaTeX sets it with no package. A letter that it lacks is given by its code. */
function tex(text: string): string {
  return text
    .normalize('NFD')
    .replace(/(.)(\p{M}?)/gsu, (_, letter: string, accent: string) => texOf(letter, accent))
    .replace(/(?<=^| )-(?=\d)/g, '$$-$$');
}

/** The table is set in a box, which is scaled down if it is wider than the line. Older documents may lack graphicx. */
const FITTING = {
  note: 'Needs \\usepackage{booktabs}. With graphicx too, it shrinks to the width of the line.',
  before: String.raw`\begingroup\setlength{\tabcolsep}{4pt}\sbox0{%`,
  after: String.raw`}\ifdim\wd0>\linewidth\ifdefined\resizebox\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi
\noindent\usebox0\endgroup`,
};

/** A booktabs `tabular`, with a little space between cells. Counts of faults are left out where there are none. */
export function latexTable({ header, lines, textColumns, notes, engines }: Table): string {
  const isIdle = (heading: string, at: number): boolean =>
    at >= textColumns && ['no gap', 'time-outs'].includes(heading) && lines.every((line) => line[at] === '0');
  const kept = header.flatMap((heading, at) => (isIdle(heading, at) ? [] : [at]));
  const row = (line: string[]): string => `${kept.map((at) => tex(line[at])).join(' & ')} \\\\`;
  const cellOf = (line: string[]): string => JSON.stringify(line.slice(0, engines?.column));
  const isSpaced = new Set(lines.map(cellOf)).size < lines.length;
  const body = lines.flatMap((line, at) =>
    isSpaced && at > 0 && cellOf(line) !== cellOf(lines[at - 1]) ? ['\\addlinespace', row(line)] : [row(line)],
  );
  return [
    ...[FITTING.note, ...notes].map((note) => `% ${note.replace('±', '+-')}`),
    FITTING.before,
    `\\begin{tabular}{${kept.map((at) => (at < textColumns ? 'l' : 'r')).join('')}}`,
    ...['\\toprule', row(header), '\\midrule', ...body, '\\bottomrule'],
    '\\end{tabular}%',
    `${FITTING.after}\n`,
  ].join('\n');
}
