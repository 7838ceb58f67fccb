import { toASCII } from "tr46";
import { z } from "zod";

const message = "Enter the zone, such as nz.";

/** Gives its xn-- form, with no dot before it. */
export const typedZone = z
  .string(message)
  .max(63, message)
  .transform((typed) => toASCII(typed.trim().replace(/^\.|\.$/g, "")) ?? "")
  .refine((zone) => zone.split(".").every((label) => /^[a-z0-9][a-z0-9-]*$/.test(label)), message);
