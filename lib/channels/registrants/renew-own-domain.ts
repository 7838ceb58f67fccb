import { z } from "zod";
import { lookUpPremium } from "@/lib/accounts/billing/premiums";
import { formatCents } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { atExpiryInput, storeAtExpiry, tellRegistryOfChoice } from "@/lib/portfolio/domains/choose-at-expiry";
import { planRenewal, renewalInput } from "@/lib/portfolio/domains/renew-domain";
import { wantedTerm } from "@/lib/portfolio/domains/save-choice";
import { describeAtExpiry, describeTerm } from "@/lib/registry/names/terms";
import type { Portal } from "@/lib/registry/operations/portal";
import { requireOwnDomain } from "./own-domains";
import { actorOf, type Registrant } from "./sessions";
import { plainVersion, requireSeen } from "./stale-forms";
import { admitChange, type Asked, requireUnfrozen, submitChange } from "./submit-change";
import { tellOfChange } from "./tell-of-change";

export const PREMIUM_WORDS = "This name has a price of its own. Write to us, and we will renew it for you.";

export const ownRenewalInput = renewalInput
  .pick({ key: true, name: true, currentExpiry: true, afterwards: true })
  /** The months and the price that was shown, as "12:3450". */
  .extend({ termMonths: z.string("Choose how long.").regex(/^\d{1,4}:\d{1,9}$/, "Choose how long.") })
  .transform((input) => {
    const [termMonths = 0, quotedCents = 0] = input.termMonths.split(":").map(Number);
    return { ...input, termMonths, quotedCents };
  });

export async function renewOwnDomain(
  portal: Portal,
  registrant: Registrant,
  input: z.output<typeof ownRenewalInput>,
): Promise<Asked> {
  const { name } = await requireOwnDomain(portal.db, registrant, input.name);
  const waitingSince = performance.now();
  const premium = await lookUpPremium(portal, name, { kind: "renewal", termMonths: input.termMonths });
  return submitChange(
    portal,
    registrant,
    input,
    async (draft, domain) => {
      requireUnfrozen(domain, "renew");
      if (premium) throw new Problem(PREMIUM_WORDS);
      const step = await planRenewal(draft, { ...input, name: domain.name });
      const { totalCents, gstCents } = step.input.price;
      return {
        step,
        headline: `${domain.unicodeName} has been renewed for ${describeTerm(input.termMonths)}`,
        details: [
          `${formatCents(totalCents)}${gstCents > 0 ? ", including GST," : ""} has been added to your account.`,
        ],
      };
    },
    waitingSince,
  );
}

export const ownAtExpiryInput = atExpiryInput
  .pick({ name: true, atExpiry: true, currentExpiry: true })
  .extend(plainVersion(atExpiryInput.shape.atExpiry));

export async function chooseOwnAtExpiry(
  portal: Portal,
  registrant: Registrant,
  { name: typed, atExpiry, currentExpiry, was, anyway }: z.output<typeof ownAtExpiryInput>,
): Promise<Asked> {
  await admitChange(portal, registrant, typed);
  const now = await portal.clock.now();
  const name = await portal.db.$transaction(async (tx) => {
    const domain = await requireOwnDomain(tx, registrant, typed);
    requireUnfrozen(domain, atExpiry === "cancel" ? "delete" : "none");
    if (was && was !== domain.atExpiry && atExpiry !== domain.atExpiry) {
      requireSeen({ anyway }, [{ field: "At expiry", before: null, after: describeAtExpiry(wantedTerm(domain)) }]);
    }
    const { name, unicodeName, customerId } = domain;
    const draft = { platform: portal, tx, actor: actorOf(registrant), now, background: false, triedAtOnce: true };
    if (!(await storeAtExpiry(draft, { name, atExpiry, currentExpiry })).changed) return name;
    const on = spellDate(domain.expiresAt);
    await tellOfChange(draft, {
      name,
      customerId,
      askedBy: registrant.email,
      headline: `${unicodeName} will ${atExpiry === "renew" ? "renew" : "be cancelled"} when it expires`,
      details: [
        atExpiry === "renew"
          ? `On ${on} it will renew for ${describeTerm(domain.renewalTermMonths)}.`
          : `On ${on} its website and email will stop working. You can change your mind until then.`,
      ],
    });
    return name;
  });
  await tellRegistryOfChoice(portal, name);
  return { name };
}
