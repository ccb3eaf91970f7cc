const WITH_VALUE = /^(-r|-C|--(require|import|loader|experimental-loader|conditions))$/;
const ALONE =
  /^--((require|import|loader|conditions|disable-warning)=|max-[\w-]+-size|stack-size|expose-gc|enable-source-maps|preserve-symlinks$|no-(warnings|deprecation)|(no-)?experimental-(?!test))/;

/**
 * Those of our own Node flags that say how code loads and how much memory it gets. Any other, such as `--eval`,
 * `--inspect`, `--test` or `--watch`, would make a child do something else than it is told.
 */
export function nodeFlags(own: readonly string[]): string[] {
  return own.flatMap((flag, at) => {
    if (WITH_VALUE.test(flag)) return [flag, own[at + 1]];
    return ALONE.test(flag.replaceAll('_', '-')) ? [flag] : [];
  });
}
