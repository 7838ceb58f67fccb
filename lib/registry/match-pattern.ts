import { RE2JS } from "re2js";
import type { Pattern } from "./zone-policy";

export const MAX_EXPRESSION = 1_000;
const MAX_TEXT = 1_000;
/** A match takes at most this many steps for each character. */
const MAX_PROGRAM = 10_000;
const MAX_HELD = 100;

const held = new Map<string, RE2JS | undefined>();

function compile(expression: string): RE2JS | undefined {
  try {
    const program = RE2JS.compile(expression);
    return program.programSize() <= MAX_PROGRAM ? program : undefined;
  } catch {
    return undefined;
  }
}

/**
 * In linear time, and anywhere in the text unless the pattern is anchored. Undefined when it cannot be evaluated so,
 * as with look-ahead or a back-reference: the registry then decides.
 */
export function matchesPattern({ expression }: Pattern, text: string): boolean | undefined {
  if (expression.length > MAX_EXPRESSION || text.length > MAX_TEXT) return undefined;
  if (!held.has(expression)) {
    if (held.size >= MAX_HELD) held.clear();
    held.set(expression, compile(expression));
  }
  return held.get(expression)?.matcher(text).find();
}
