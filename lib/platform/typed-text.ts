import { z } from "zod";

/** One line as a person typed or pasted it: macrons composed, and each run of white space one space. */
export function tidyLine(typed: string): string {
  return typed
    .normalize("NFC")
    .replace(/[\u200b\u2060\ufeff\u00ad\u202a-\u202e\u2066-\u2069]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

function line(what: string, max: number): z.ZodType<string, string> {
  return z
    .string(`Enter ${what}.`)
    .transform(tidyLine)
    .pipe(
      z
        .string()
        .max(max, `Keep this to ${max} characters.`)
        .refine((text) => !/[\p{Cc}\p{Cs}\ufffe\uffff]/u.test(text), "This holds a control character. Type it again."),
    );
}

/** A line that must be filled in. `what` finishes "Enter …". */
export function typedText(what: string, max: number): z.ZodType<string, string> {
  return line(what, max).refine((text) => text !== "", `Enter ${what}.`);
}

/** A line that may be left blank, which reads as undefined. */
export function optionalText(max: number): z.ZodOptional<z.ZodType<string | undefined, string>> {
  return line("text", max)
    .transform((text) => text || undefined)
    .optional();
}

/** Text that keeps its line breaks, with the words that refuse it. */
export function typedParagraphs(
  max: number,
  refusals: Record<"blank" | "long" | "control", string>,
): z.ZodType<string, string> {
  return z
    .string(refusals.blank)
    .transform((typed) => typed.normalize("NFC").replace(/\r\n?/g, "\n").trim())
    .pipe(
      z
        .string()
        .min(1, refusals.blank)
        .max(max, refusals.long)
        .refine((text) => !/(?![\n\t])[\p{Cc}\p{Cs}]/u.test(text), refusals.control),
    );
}
