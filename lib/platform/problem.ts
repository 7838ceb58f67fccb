/** Something a person can put right. Its message is safe to show; any other error's is not. */
export class Problem extends Error {
  override readonly name: string = "Problem";

  /** The form field it concerns, as a dotted path such as `nameServers.0.host`. */
  readonly field: string | undefined;

  constructor(message: string, options: { field?: string; cause?: unknown } = {}) {
    super(message, { cause: options.cause });
    this.field = options.field;
  }

  // Next.js bundles a copy of this class for each of its layers, and they all share one portal.
  readonly [Symbol.toStringTag] = "Problem";

  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== Problem) return Function.prototype[Symbol.hasInstance].call(this, value);
    return Object.prototype.toString.call(value) === "[object Problem]";
  }
}
