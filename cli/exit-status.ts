export const exitStatus = {
  done: 0,
  /** Or differences were found. */
  refused: 1,
  /** Nothing was done. */
  badInput: 2,
  /** No answer that can be trusted. */
  noAnswer: 3,
} as const;
