import type { Customer, Transaction } from "@/lib/platform/database";
import { searchText } from "@/lib/platform/search-text";

/** The text is also an index key and a page's cursor, and both have a limit. */
const MAX_LENGTH = 800;

/** A customer is also found by the references, names and addresses of those merged into them. */
export async function customerSearchText(
  tx: Transaction,
  { id, name, organisation, email, reference }: Pick<Customer, "id" | "name" | "organisation" | "email" | "reference">,
): Promise<string> {
  const merged = await tx.customer.findMany({ where: { mergedIntoId: id }, orderBy: { id: "asc" } });
  const former = [
    ...merged.map((one) => one.reference),
    ...merged.flatMap((one) => [one.name, one.organisation, one.email]),
  ];
  return [...searchText(...new Set([name, organisation, email, reference, ...former]))].slice(0, MAX_LENGTH).join("");
}
