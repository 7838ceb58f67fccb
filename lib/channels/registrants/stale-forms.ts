import { z } from "zod";
import type { Change } from "@/lib/platform/change";
import { gotThereFirst } from "@/lib/platform/stale-edit";

function readJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

interface VersionFields<Was extends z.ZodType> {
  was: z.ZodOptional<z.ZodPreprocess<Was>>;
  anyway: z.ZodOptional<z.ZodCodec<z.ZodString, z.ZodBoolean>>;
}

/** What a plain form opened on, which travels as JSON in one hidden field, and its box for saving anyway. */
export function plainVersion<Was extends z.ZodType>(was: Was): VersionFields<Was> {
  return { was: z.preprocess((text) => readJson(String(text)), was).optional(), anyway: z.stringbool().optional() };
}

/** A registrant is not told who on the staff made a change. */
export function requireSeen({ anyway }: { anyway?: boolean }, theirs: Change[]): void {
  if (theirs.length > 0 && !anyway) throw gotThereFirst("Somebody", theirs);
}
