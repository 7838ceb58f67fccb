import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ChangePage } from "@/components/channels/registrants/page-parts";
import { PlainChoice, PlainForm } from "@/components/ui/form/plain-form";
import { Notice } from "@/components/ui/notice";
import { PREMIUM_WORDS } from "@/lib/channels/registrants/renew-own-domain";
import { formatCents } from "@/lib/platform/money";
import { spellDate } from "@/lib/platform/spell-date";
import { whyNotCancelAtExpiry } from "@/lib/portfolio/domains/cancelling-and-locks";
import { quoteRenewal } from "@/lib/portfolio/domains/quote-terms";
import { describeTerm } from "@/lib/registry/names/terms";
import { renew } from "@/server/actions/channels/my-domains";
import { getPortal } from "@/server/portal";
import { requireOwnPage } from "@/server/require-registrant";

export const metadata: Metadata = { title: "Renew" };

const afterwards = [
  { value: "renew", label: "Keep renewing it" },
  { value: "cancel", label: "Cancel it" },
];

export default async function RenewPage({ params }: { params: Promise<{ name: string }> }): Promise<ReactNode> {
  const { domain } = await requireOwnPage(params);
  const { terms, refusal, recent, setToCancel, currentExpiry } = await quoteRenewal(getPortal(), domain.name);
  const options = terms.map(({ termMonths, price, expiresAt }) => ({
    value: `${termMonths}:${price.totalCents}`,
    label: describeTerm(termMonths),
    hint: `Until ${spellDate(expiresAt)}`,
    aside: formatCents(price.totalCents),
  }));
  const usual = options.find(({ value }) => value.startsWith(`${domain.renewalTermMonths}:`));
  const choices = afterwards.filter(({ value }) => value === "renew" || !whyNotCancelAtExpiry(domain, domain.policy));
  const gst = terms.some(({ price }) => price.gstCents > 0) ? "Prices include GST." : "You pay no GST.";
  return (
    <ChangePage
      domain={domain}
      lock="renew"
      title="Renew now"
      lead={`It expires on ${spellDate(currentExpiry)}. A renewal adds time after that.`}
    >
      {recent && (
        <Notice tone="warning" title={`It was renewed on ${spellDate(recent.at)}`}>
          Renew again only if you want more time still.
        </Notice>
      )}
      {refusal || terms.some(({ premiumCents }) => premiumCents) ? (
        <Notice>{PREMIUM_WORDS}</Notice>
      ) : options.length === 0 ? (
        <Notice>It cannot be renewed any further ahead at the moment.</Notice>
      ) : (
        <PlainForm
          action={renew}
          hidden={{ key: crypto.randomUUID(), name: domain.name, currentExpiry: currentExpiry.toISOString() }}
          initial={{ termMonths: (!recent && usual?.value) || "", ...(setToCancel && { afterwards: "" }) }}
          submit="Renew, and charge my account"
        >
          <PlainChoice name="termMonths" label={`For how long? ${gst}`} options={options} />
          {setToCancel && <PlainChoice name="afterwards" label="When that time is up" options={choices} />}
        </PlainForm>
      )}
    </ChangePage>
  );
}
