import type { Platform } from "@/lib/platform/platform";
import { labelOf } from "./manage-tokens";

/** The labels of the tokens that still work, by the id of the user who made them. A token outlives its maker's access. */
export async function listTokensByMaker({ db }: Platform): Promise<Map<string, string[]>> {
  const tokens = await db.apiToken.findMany({ where: { revokedAt: null }, orderBy: { id: "asc" } });
  // A token keeps only its maker's name, which may have changed since, or be shared.
  const entries = await db.auditEntry.findMany({
    where: { event: "token.create", subject: { in: tokens.map(({ id }) => `token:${id}`) } },
  });
  const made = new Map<string, string[]>();
  for (const token of tokens) {
    const maker = entries.find(({ subject }) => subject === `token:${token.id}`)?.actorId;
    if (maker) made.set(maker, [...(made.get(maker) ?? []), labelOf(token)]);
  }
  return made;
}
