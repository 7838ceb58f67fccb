import type { ReactNode } from "react";
import { contactRoleNames } from "@/components/registry/contacts/contact-details";
import { Notice } from "@/components/ui/notice";
import { spellCount, spellList, spellNumber } from "@/lib/platform/spell-count";
import type { HandleUse } from "@/lib/portfolio/handles/handle-use";
import { contactRoles } from "@/lib/registry/model";

/** The domains that an edit touches, and in which roles. */
export function HandleReach({ use }: { use: HandleUse }): ReactNode {
  if (use.domains === 0) return <p className="text-muted">No domain is touched.</p>;
  const reached = use.domains - use.locked;
  const more = reached - use.examples.length;
  const roles = contactRoles
    .filter((role) => use[role] > 0)
    .map((role) => `${contactRoleNames[role].toLowerCase()} of ${spellNumber(use[role])}`);
  return (
    <div className="space-y-1 wrap-anywhere">
      {reached > 0 && (
        <>
          <p>
            <strong className="font-medium">This changes {spellCount(reached, "domain")}</strong>, as the{" "}
            {spellList(roles)}.
          </p>
          <p className="text-muted">{spellList([...use.examples, ...(more > 0 ? [spellCount(more, "other")] : [])])}</p>
        </>
      )}
      {use.locked > 0 && (
        <p>
          {spellCount(use.locked, "locked domain")} will keep the old details until the registry unlocks{" "}
          {use.locked === 1 ? "it" : "them"}.
        </p>
      )}
    </div>
  );
}

/** For an edit that changes the name or the organisation. `newCodes` is left out when the handles may be at several registries. */
export function RegistrantWarning({ use, newCodes }: { use: HandleUse; newCodes?: boolean }): ReactNode {
  if (use.registrant === 0) return null;
  return (
    <Notice tone="warning" title={`This changes the registrant of ${spellCount(use.registrant, "domain")}`}>
      <p>
        The registry takes any new name or organisation, even a corrected spelling, for a new holder.{" "}
        {newCodes !== false &&
          `It ${newCodes ? "issues" : "may issue"} a new UDAI for each domain, and the old one stops working. `}
        Do this only with the present registrant’s authority.
      </p>
    </Notice>
  );
}
