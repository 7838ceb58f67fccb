import { readPriceList } from "@/lib/accounts/billing/prices";
import { addMonths } from "@/lib/platform/calendar";
import type { Platform } from "@/lib/platform/platform";
import { previewRestoration } from "@/lib/portfolio/domains/restore-domain";
import type { TransferCheck } from "@/lib/portfolio/transfers/check-transfer";
import { countryName } from "@/lib/registry/contacts/countries";
import { holderName } from "@/lib/registry/contacts/holder";
import { type Details, typedContact } from "@/lib/registry/contacts/typed-contact";
import type { ServedName } from "@/lib/registry/names/require-name";
import type { Fields, Offer, Typed } from "./draft";

/** The term for which a domain that has come to us renews by itself. */
export const YEAR = 12;

export function holderFields(contact: Details | undefined): Fields {
  if (!contact) return {};
  const { name, organisation, email, phone, address } = typedContact(contact);
  const lines = Object.entries({ ...address, country: address.country || countryName("NZ") });
  return {
    name,
    organisation,
    email,
    phone,
    ...Object.fromEntries(lines.map(([line, text]) => [`address.${line}`, text])),
  };
}

export function bareOffer({ name, unicodeName }: ServedName, udai: string): Offer {
  const nothing = { privacy: false, offersPrivacy: false, cancelled: false, signed: false };
  return { name, unicodeName, udai, repeat: true, ...nothing, nameServers: [], renewals: [] };
}

/** What the holder of a domain that can move is shown, at today's prices. */
export async function makeOffer(
  { db, clock }: Platform,
  served: ServedName,
  udai: string,
  { whois, quote, warnings }: TransferCheck,
): Promise<Typed["passed"][number]> {
  const { policy } = served;
  const { expiresAt, contacts } = whois;
  const now = await clock.now();
  const priceOf = await readPriceList(db, policy.zone, now);
  const cancelled = whois.status === "cancelled";
  const privacy = contacts.registrant?.privacy ?? false;
  // Where the code could not be checked, this visitor may be anybody.
  const holder = policy.transferCode.checkable || !privacy ? contacts.registrant : undefined;

  const catchUp =
    cancelled && expiresAt
      ? await previewRestoration(db, { expiresAt, renewalTermMonths: YEAR, customerId: null }, policy, now)
      : undefined;
  const restoration = catchUp
    ? catchUp.price && { cents: catchUp.price.totalCents, until: catchUp.expiresAt.toISOString() }
    : { cents: 0 };
  // The registry renews an expired name by itself, so a renewal on top would be a second one. So it would where the transfer adds time.
  const renewals = policy.terms.offeredMonths.flatMap((termMonths) => {
    const price = priceOf(termMonths);
    const until = expiresAt && expiresAt > now && addMonths(expiresAt, termMonths);
    const allowed = !quote && price && until && until <= addMonths(now, policy.terms.maxMonthsAhead);
    return allowed ? [{ termMonths, cents: price.totalCents, until: until.toISOString() }] : [];
  });

  return {
    holder: holderFields(holder),
    offer: {
      ...bareOffer(served, udai),
      repeat: false,
      holderName: holder && holderName(holder),
      privacy,
      offersPrivacy: policy.privacy !== "none",
      cancelled,
      expiresAt: expiresAt?.toISOString(),
      nameServers: whois.nameServers.map(({ host }) => host),
      signed: whois.dsRecords.length > 0,
      restoration: cancelled ? restoration : undefined,
      renewals,
      yearlyCents: priceOf(YEAR)?.totalCents,
      added: quote ? { termMonths: quote.termMonths, cents: quote.price.totalCents } : undefined,
      warning: warnings.join(" ") || undefined,
      waitDays: policy.transfers.waitDays || undefined,
      uncheckedCode: policy.transferCode.checkable ? undefined : policy.transferCode.label,
      oneName: policy.contacts.oneName,
      holderHidden: !policy.can.showOthersContacts || undefined,
    },
  };
}
