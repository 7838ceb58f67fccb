import type { z } from "zod";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import {
  planTransferCode,
  type transferCodeInput,
  transferCodeIssue,
} from "@/lib/portfolio/domains/issue-transfer-code";
import type { Portal } from "@/lib/registry/operations/portal";
import { requireOwnDomain, whyNoCode } from "./own-domains";
import type { Registrant } from "./sessions";
import { type Asked, submitChange } from "./submit-change";

/** Long enough to outlast a reload or a lost page. */
export const CODE_KEPT_MINUTES = 60;

/** It is free, and money owed does not stand in its way. */
export function issueOwnCode(
  portal: Portal,
  registrant: Registrant,
  input: z.output<typeof transferCodeInput>,
): Promise<Asked> {
  return submitChange(portal, registrant, input, async (draft, domain) => {
    const { name, unicodeName, policy } = domain;
    const bar = whyNoCode(domain);
    if (bar) throw new Problem(bar);
    const { label, validDays } = policy.transferCode;
    return {
      step: await planTransferCode(draft, { name }),
      headline: `A new ${label} has been issued for ${unicodeName}`,
      details: [
        `With it, the domain can be moved to another provider${validDays > 0 ? ` in the next ${validDays} days` : ""}. Any earlier one has stopped working.`,
        "We never send it by mail. It is on the domain's page for an hour, and you can get another at any time.",
      ],
    };
  });
}

/** The domain's newest code, if this registrant asked for it in the last hour. */
export async function readOwnCode(
  { db, clock, secrets }: Platform,
  registrant: Registrant,
  typed: string,
): Promise<string | undefined> {
  const { name } = await requireOwnDomain(db, registrant, typed);
  const newest = await db.operation.findFirst({
    where: {
      subject: `domain:${name}`,
      state: { not: "refused" },
      OR: [{ kind: transferCodeIssue.name }, { sealedIssued: { not: null } }],
    },
    orderBy: { position: "desc" },
  });
  if (!newest?.sealedIssued || !newest.settledAt) return undefined;
  const fresh = (await clock.now()).getTime() - newest.settledAt.getTime() < CODE_KEPT_MINUTES * 60_000;
  const theirs = await db.registrantChange.count({ where: { operationKey: newest.key, askedBy: registrant.email } });
  return fresh && theirs > 0 ? secrets.open(newest.sealedIssued) : undefined;
}
