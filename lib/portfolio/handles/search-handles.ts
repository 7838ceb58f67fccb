import type { Handle, Prisma } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { searchTerm } from "@/lib/platform/search-text";
import type { Contact } from "@/lib/registry/model";
import { storedContact } from "@/lib/registry/stored";

export interface HandleSummary {
  handleId: string;
  customerId: string | null;
  contact: Contact;
}

export function summariseHandle({ handleId, customerId, contact }: Handle): HandleSummary {
  return { handleId, customerId, contact: storedContact.parse(contact) };
}

export function handlesMatching(typed: string): Prisma.HandleWhereInput {
  const words = searchTerm(typed.slice(0, 200)).split(/\s+/).filter(Boolean);
  return { AND: words.map((word) => ({ searchText: { contains: word } })) };
}

/** With nothing typed, it gives the customer's own handles. With a `zone`, only those that its domains can use. */
export async function searchHandles(
  { db }: Platform,
  { typed = "", customerId, zone }: { typed?: string; customerId?: string; zone?: string },
): Promise<HandleSummary[]> {
  const handles = await db.handle.findMany({
    where: {
      ...(typed.trim() ? handlesMatching(typed) : { customerId }),
      connection: zone === undefined ? undefined : { zones: { some: { name: zone } } },
    },
    orderBy: { handleId: "asc" },
    take: 20,
  });
  return handles.map(summariseHandle);
}
