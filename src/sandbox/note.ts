// Apart from the channel, because the package's types reach this one, and must compile without Node's.

/** What a child tells of the code that it runs. `at` is on the clock of `Date.now()`. */
export type Note =
  | { kind: 'read'; path: string; at: number }
  | { kind: 'wrote'; path: string }
  | { kind: 'program'; name: string; session?: number }
  | { kind: 'unseen'; reason: string };
