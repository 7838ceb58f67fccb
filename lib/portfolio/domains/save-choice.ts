import { audit } from "@/lib/platform/audit";
import type { Domain } from "@/lib/platform/database";
import { describeAtExpiry } from "@/lib/registry/names/terms";
import type { Draft } from "@/lib/registry/operations/journal";

export type Choice = Pick<Domain, "atExpiry" | "renewalTermMonths">;

/** The term that the registry should hold. 0 cancels at expiry. */
export function wantedTerm(domain: Choice): number {
  return domain.atExpiry === "cancel" ? 0 : domain.renewalTermMonths;
}

/** Stores what is to happen at expiry, and audits it under `summary` if that is a change. */
export async function saveChoice(
  { tx, actor, now }: Draft,
  before: Domain,
  choice: Partial<Choice>,
  summary: string,
): Promise<Domain> {
  const domain = await tx.domain.update({ where: { id: before.id }, data: choice });
  const [was, is] = [describeAtExpiry(wantedTerm(before)), describeAtExpiry(wantedTerm(domain))];
  if (was !== is) {
    const changes = [{ field: "At expiry", before: was, after: is }];
    await audit(tx, { at: now, actor, event: "domain.atExpiry", subject: `domain:${domain.name}`, summary, changes });
  }
  return domain;
}
