import type { ReactNode } from "react";
import { TextLink } from "@/components/ui/link";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { Notice } from "@/components/ui/notice";
import { spellCount } from "@/lib/platform/spell-count";
import type { CustomerDetail } from "@/lib/portfolio/customers/get-customer";
import { holderName } from "@/lib/registry/contacts/holder";
import { describeLikeness } from "./describe-likeness";

export function CustomerNotices({ customer, canWrite }: { customer: CustomerDetail; canWrite: boolean }): ReactNode {
  const { id, reference, duplicates } = customer;
  const { sending, waiting, refused } = customer.references;
  return (
    <>
      {sending + waiting + refused > 0 && (
        <Notice
          tone={refused > 0 ? "warning" : "info"}
          busy={sending > 0}
          title={`The registry does not have the reference ${reference} on every domain yet`}
        >
          {sending > 0 && <p>It is on its way to {spellCount(sending, "domain")}. You can leave this page.</p>}
          {waiting > 0 && (
            <p>{spellCount(waiting, "locked or cancelled domain")} will get it once unlocked or uncancelled.</p>
          )}
          {refused > 0 && (
            <p>
              It was <TextLink href="/operations?state=refused">not done</TextLink> for {spellCount(refused, "domain")}.
              Rehita tries again each day.
            </p>
          )}
        </Notice>
      )}
      {sending > 0 && <LiveRefresh />}
      {duplicates.length > 0 && (
        <Notice tone="neutral" title="This may be a duplicate">
          <ul className="space-y-1.5">
            {duplicates.map((other) => (
              <li key={other.id}>
                <TextLink href={`/customers/${canWrite ? `${id}/merge?with=` : ""}${other.id}`}>
                  {canWrite && "Compare with "}
                  {holderName(other)} ({other.reference})
                </TextLink>
                : {describeLikeness(other.shares)}
              </li>
            ))}
          </ul>
        </Notice>
      )}
    </>
  );
}
