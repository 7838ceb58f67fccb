import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { spellCount } from "@/lib/platform/spell-count";

export function ProposalsNotice({ proposals, domains }: { proposals: number; domains: number }): ReactNode {
  if (proposals === 0) return null;
  return (
    <Notice
      title={`${spellCount(domains, "domain has", "domains have")} no customer`}
      actions={
        <ButtonLink size="sm" href="/sync/customers">
          Review {spellCount(proposals, "proposed customer")}
        </ButtonLink>
      }
    >
      <p>Until a domain has one, its renewals are charged to nobody.</p>
    </Notice>
  );
}
