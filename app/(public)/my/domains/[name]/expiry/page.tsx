import type { Metadata } from "next";
import type { ReactNode } from "react";
import { saveAtExpiry } from "@/app/(public)/my/actions";
import { getPortal } from "@/app/_server/portal";
import { requireOwnPage } from "@/app/_server/require-registrant";
import { ChangePage } from "@/components/registrants/page-parts";
import { PlainChoice, PlainForm } from "@/components/registrants/plain-form";
import { readPriceList } from "@/lib/billing/prices";
import { describeTerm } from "@/lib/domains/terms";
import { formatCents } from "@/lib/platform/money";
import { spellDate } from "@/lib/platform/spell-date";

export const metadata: Metadata = { title: "At expiry" };

export default async function ExpiryPage({ params }: { params: Promise<{ name: string }> }): Promise<ReactNode> {
  const { domain } = await requireOwnPage(params);
  const { name, atExpiry, expiresAt, renewalTermMonths, policy, customerId } = domain;
  const price = (await readPriceList(getPortal().db, policy.zone, expiresAt, customerId))(renewalTermMonths);
  const options = [
    {
      value: "renew",
      label: `Renew it for ${describeTerm(renewalTermMonths)}`,
      hint:
        price &&
        `As prices stand, that is ${formatCents(price.totalCents)}${price.gstCents > 0 ? " including GST" : ""}.`,
    },
    {
      value: "cancel",
      label: "Cancel it",
      hint: `Its website and email will stop working that day. ${policy.restoreDays > 0 ? `After ${policy.restoreDays} days,` : "Then"} anyone can register the name.`,
    },
  ];
  return (
    <ChangePage
      lock="none"
      domain={domain}
      title="What happens at expiry"
      lead="You can change your mind until the day."
    >
      <PlainForm action={saveAtExpiry} hidden={{ name }} initial={{ atExpiry }} submit="Save">
        <PlainChoice name="atExpiry" label={`On ${spellDate(expiresAt)}`} options={options} />
      </PlainForm>
    </ChangePage>
  );
}
