import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { PlainSelect, PlainTick } from "@/components/ui/form/plain-form";
import { formatDate } from "@/components/ui/format-date";
import { Notice } from "@/components/ui/notice";
import type { Offer } from "@/lib/channels/transfer-page/draft";
import { formatCents } from "@/lib/platform/money";
import { describeTerm } from "@/lib/registry/names/terms";

function restorationCost({ cents, until }: NonNullable<Offer["restoration"]>): string {
  if (!until) return "Restoring it is free.";
  return `It has expired, so restoring it also renews it until ${formatDate(until)}, for ${formatCents(cents)} including GST.`;
}

function whatStays({ nameServers, signed }: Offer): string {
  if (nameServers.length === 0) return "It has no name servers or DS records, and moving it adds none.";
  const servers = `Its name servers (${nameServers.join(", ")})`;
  return `${servers} and ${signed ? "its" : "any"} DS records stay as they are, so your website and email are not touched.`;
}

export function DomainChoices({ offer, mayKeepHolder }: { offer: Offer; mayKeepHolder: boolean }): ReactNode {
  const { name, cancelled, restoration, renewals, expiresAt, yearlyCents, added, waitDays } = offer;
  const terms = renewals.map(({ termMonths, cents, until }) => ({
    value: String(termMonths),
    label: `${describeTerm(termMonths)}: ${formatCents(cents)}, to ${formatDate(until)}`,
  }));
  const yearly = yearlyCents === undefined ? "" : `, at present ${formatCents(yearlyCents)}`;
  return (
    <Card title={offer.unicodeName}>
      <div className="grid gap-4">
        <p className="text-sm wrap-anywhere text-muted">{whatStays(offer)}</p>
        {offer.warning && <Notice tone="warning">{offer.warning}</Notice>}
        {(added || waitDays) && (
          <Notice>
            {added &&
              `Moving it adds ${describeTerm(added.termMonths)}, for ${formatCents(added.cents)} including GST. `}
            {waitDays && `Your present provider has ${waitDays} days to answer.`}
          </Notice>
        )}
        {cancelled && (
          <Notice tone="warning" title="This domain has been cancelled">
            It can still move. Unless it is restored it will not work, and in time anyone can register it.
            {!restoration && " Write to us once it has moved, and we will restore it."}
          </Notice>
        )}
        {restoration && <PlainTick name={`restore.${name}`} label="Restore it" hint={restorationCost(restoration)} />}
        {mayKeepHolder && (
          <PlainTick
            name={`keepHolder.${name}`}
            label={
              offer.holderName ? `Keep ${offer.holderName} as its holder` : "Keep the holder that the registry has now"
            }
            hint={offer.holderName ? "Untick this to give it the holder above." : "Otherwise it gets the holder above."}
          />
        )}
        {offer.offersPrivacy && (
          <PlainTick
            name={`privacy.${name}`}
            label="Keep my address and phone number private"
            hint="Free, for individuals who are not in significant trade. Your name and email address stay public."
          />
        )}
        {expiresAt && terms.length > 0 && (
          <PlainSelect
            name={`renew.${name}`}
            label="Renew it now?"
            hint={`Prices include GST. It is paid up until ${formatDate(expiresAt)}. At expiry it renews for a year${yearly}, unless you tell us not to.`}
            options={[{ value: "", label: "Not now" }, ...terms]}
          />
        )}
      </div>
    </Card>
  );
}
