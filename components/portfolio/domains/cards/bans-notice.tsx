import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { bansOf, banWords, isBanned, isWhollyLocked, whomToAsk } from "@/lib/portfolio/domains/registry-bans";
import type { DomainCardProps } from "./card-props";

/** Each thing that the registry has forbidden, what it stops, and who can lift it. */
export function BansNotice({ domain }: Pick<DomainCardProps, "domain">): ReactNode {
  const { lockedAt, banReasons, policy } = domain;
  const bans = bansOf(domain);
  const [onHold, locked] = [isBanned(domain, "hold"), isWhollyLocked(domain)];
  // Some registries put bans on every cancelled name, and lift them when it is restored.
  if (bans.length === 0 || (domain.status === "cancelled" && !lockedAt)) return null;
  return (
    <Notice
      tone={onHold ? "danger" : "warning"}
      title={`${onHold ? "Put on hold" : locked ? "Locked" : "Restricted"} by the registry`}
    >
      {locked && lockedAt && (
        <p>
          It has been locked since <NzDate value={lockedAt} />. Nothing can be changed until the registry unlocks it.
        </p>
      )}
      <ul className="list-disc space-y-0.5 pl-4">
        {bans.map((ban) => (
          <li key={ban}>
            <span className="font-medium">{banWords[ban].name}.</span> {banWords[ban].stops}
          </li>
        ))}
      </ul>
      {banReasons.map((reason) => (
        <p key={reason}>The registry says: “{reason}”</p>
      ))}
      <p>
        We cannot lift {bans.length === 1 ? "this" : "these"}. Ask {whomToAsk(policy)}.
      </p>
    </Notice>
  );
}
