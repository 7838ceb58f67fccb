import { z } from "zod";
import type { TypedContact } from "@/lib/registry/contacts/typed-contact";

const text = z.string("This must be text.").nullable().optional();

/** What is left out stays as it is, and null empties a field. The screens' own schemas then check the result. */
export const contactPatch = z.object({
  name: text,
  organisation: text,
  email: text,
  phone: text,
  fax: text,
  address: z.object({ line1: text, line2: text, city: text, region: text, postcode: text, country: text }).optional(),
});

function overlay<Field extends string>(
  was: Record<Field, string>,
  patch: Partial<Record<NoInfer<Field>, string | null>>,
): Record<Field, string> {
  const given = Object.entries<string | null | undefined>(patch).filter(([, value]) => value !== undefined);
  return { ...was, ...Object.fromEntries(given.map(([field, value]) => [field, value ?? ""])) };
}

/** What an edit form would send had somebody typed the patch into it. Only the fields that differ are written. */
export function editOf(
  was: TypedContact,
  { address = {}, ...patch }: z.output<typeof contactPatch> = {},
): { was: TypedContact; contact: TypedContact; anyway: true } {
  const { address: wasAddress, ...wasDetails } = was;
  return { was, contact: { ...overlay(wasDetails, patch), address: overlay(wasAddress, address) }, anyway: true };
}
