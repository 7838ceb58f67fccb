import type { ActionOf } from "@/lib/bulk/actions/bulk-action";
import { Problem } from "@/lib/platform/problem";
import { isPrivate } from "@/lib/portfolio/domains/describe-domain";
import { typedDomain } from "@/lib/portfolio/domains/get-domain";
import { requirePrivacyOption } from "@/lib/portfolio/domains/require-domain";
import { planUpdate } from "@/lib/portfolio/domains/update-domain";
import { changeableDomain, type Task } from "./task";

export const changingPrivacy: Task<ActionOf<"privacy">> = {
  async check({ action: { turn } }) {
    const privacy = turn === "on";
    return (row) => {
      const domain = typedDomain(changeableDomain(row));
      requirePrivacyOption(row.policy);
      if (isPrivate(domain) === privacy) throw new Problem(`Its privacy is ${turn} already.`);
      const cautions = [!privacy && "Its holder’s address and phone number become public."];
      return { customerId: domain.customerId, cautions };
    };
  },

  plan(draft, { action: { turn }, row: { name }, note }) {
    return planUpdate(draft, { name, privacy: turn === "on" }, note);
  },
};
