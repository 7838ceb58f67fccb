import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ChangePage } from "@/components/channels/registrants/page-parts";
import { PlainChoice, PlainForm } from "@/components/ui/form/plain-form";
import { Notice } from "@/components/ui/notice";
import { lookUpPremium } from "@/lib/accounts/billing/premiums";
import { readPriceList } from "@/lib/accounts/billing/prices";
import { warnOfDependants } from "@/lib/channels/registrants/warn-of-dependants";
import { formatCents } from "@/lib/platform/money";
import { spellDate } from "@/lib/platform/spell-date";
import { whyNotCancelAtExpiry } from "@/lib/portfolio/domains/cancelling-and-locks";
import { describeTerm } from "@/lib/registry/names/terms";
import { saveAtExpiry } from "@/server/actions/channels/my-domains";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireOwnPage } from "@/server/require-registrant";

export const metadata: Metadata = { title: "At expiry" };

export default async function ExpiryPage({ params }: { params: Promise<{ name: string }> }): Promise<ReactNode> {
  const { domain, registrant } = await requireOwnPage(params);
  const { name, atExpiry, expiresAt, renewalTermMonths, policy, customerId } = domain;
  const price = (await fromDatabase(readPriceList, policy.zone, expiresAt, customerId))(renewalTermMonths);
  const premium = await lookUpPremium(getPortal(), name, { kind: "renewal", termMonths: renewalTermMonths });
  const dependants = await fromDatabase(warnOfDependants, registrant, name);
  const isBanned = Boolean(whyNotCancelAtExpiry(domain, policy));
  const options = [
    {
      value: "renew",
      label: `Renew it for ${describeTerm(renewalTermMonths)}`,
      hint: premium
        ? "It is a premium name, with a price of its own. Ask us what that is."
        : price &&
          `As prices stand, that is ${formatCents(price.totalCents)}${price.gstCents > 0 ? " including GST" : ""}.`,
    },
    {
      value: "cancel",
      label: "Cancel it",
      hint: `Its website and email will stop working that day. ${policy.restoreDays > 0 ? `After ${policy.restoreDays} days,` : "Then"} anyone can register the name. ${dependants}`.trim(),
    },
  ].filter(({ value }) => !isBanned || value === "renew");
  return (
    <ChangePage
      lock="none"
      domain={domain}
      title="What happens at expiry"
      lead="You can change your mind until the day."
    >
      {isBanned && <Notice title="It cannot be cancelled at expiry">It is locked against that. Ask us why.</Notice>}
      <PlainForm
        action={saveAtExpiry}
        hidden={{ name, currentExpiry: expiresAt.toISOString() }}
        initial={{ atExpiry }}
        was={atExpiry}
        submit="Save"
      >
        <PlainChoice name="atExpiry" label={`On ${spellDate(expiresAt)}`} options={options} />
      </PlainForm>
    </ChangePage>
  );
}
