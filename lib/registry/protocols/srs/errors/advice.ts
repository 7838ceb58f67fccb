/**
 * What became of a write. `failed`: not done, and the same request would fail again. `retry`: not done, and it may
 * succeed later. `unknown`: it may have been done, so ask the registry.
 */
export type ErrorOutcome = "failed" | "retry" | "unknown";

export interface ErrorAdvice {
  outcome: ErrorOutcome;
  explanation: string;
  /** What to do. */
  advice: string;
}

const withOutcome =
  (outcome: ErrorOutcome) =>
  (explanation: string, advice: string): ErrorAdvice => ({ outcome, explanation, advice });

export const failed = withOutcome("failed");
export const retry = withOutcome("retry");
export const unknown = withOutcome("unknown");
