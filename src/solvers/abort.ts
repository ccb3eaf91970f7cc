let aborted = false;

/** WebAssembly that has trapped or aborted stays broken, whoever's it is. */
export function isAbort(error: unknown): boolean {
  return error instanceof Error && (error.name === 'RuntimeError' || /\bAborted\(/.test(error.message));
}

/** Whether a solver of this process is broken, even if an engine caught the error. */
export function hasAborted(): boolean {
  return aborted;
}

/** Runs a solver's code. These builds abort without a word when an allocation fails, so the word is supplied. */
export function guarded<T>(solver: string, work: () => T): T {
  if (aborted) throw new Error(`${solver} cannot run, since a solver has aborted in this process`);
  try {
    return work();
  } catch (error) {
    if (!isAbort(error)) throw error;
    aborted = true;
    const { message } = error as Error;
    const cause = /Aborted\((OOM)?\)/.test(message) ? 'ran out of memory' : `crashed: ${message}`;
    throw new Error(`${solver} ${cause}; use adp-priced on an instance this large`, { cause: error });
  }
}
