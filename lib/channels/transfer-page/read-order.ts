import { z } from "zod";
import { contactInput, emailInput } from "@/lib/registry/contacts/contact-input";
import type { Fields, Offer, Typed } from "./draft";

export type Holder = z.output<typeof contactInput>;

export interface OrderLine {
  offer: Offer;
  keepHolder: boolean;
  privacy: boolean;
  restoration?: Offer["restoration"];
  renewal?: Offer["renewals"][number];
}

/** All that a mailed code confirms. */
export interface Order {
  email: string;
  /** Absent when every domain is a repeat. */
  holder?: Holder;
  lines: OrderLine[];
  repeats: Offer[];
  totalCents: number;
}

const addressLines = ["line1", "line2", "city", "region", "postcode", "country"];

/** The names of the details form's fields. An unticked box is not posted, so the form alone cannot say. */
export function detailFields({ offers, details }: Typed): string[] {
  const fresh = offers.filter((offer) => !offer.repeat);
  if (fresh.length === 0) return ["email"];
  return [
    ...["name", "organisation", "email", "phone", ...addressLines.map((line) => `address.${line}`)],
    ...fresh.flatMap(({ name }) => [`privacy.${name}`, `restore.${name}`, `renew.${name}`]),
    ...fresh.map(({ name }) => `keepHolder.${name}`).filter((field) => details[field] !== undefined),
  ];
}

function readLine(offer: Offer, details: Fields, errors: Fields): OrderLine {
  const ticked = (choice: string): boolean => Boolean(details[`${choice}.${offer.name}`]);
  const restoration = ticked("restore") ? offer.restoration : undefined;
  const renewal = offer.renewals.find(({ termMonths }) => String(termMonths) === details[`renew.${offer.name}`]);
  if (ticked("renew") && !renewal) errors[`renew.${offer.name}`] = "Choose one of these terms.";
  if (renewal && offer.cancelled && !restoration) {
    errors[`renew.${offer.name}`] = "A cancelled domain can be renewed only if it is restored.";
  }
  const privacy = offer.offersPrivacy && ticked("privacy");
  return { offer, keepHolder: ticked("keepHolder"), privacy, restoration, renewal };
}

export function totalOfLines(lines: OrderLine[]): number {
  return lines.reduce(
    (sum, { offer, restoration, renewal }) =>
      sum + (offer.added?.cents ?? 0) + (restoration?.cents ?? 0) + (renewal?.cents ?? 0),
    0,
  );
}

export function readOrder({ offers, passed, details }: Typed): { order: Order } | { errors: Fields } {
  const errors: Fields = {};
  const lines = offers.filter((offer) => !offer.repeat).map((offer) => readLine(offer, details, errors));
  const address = Object.fromEntries(addressLines.map((line) => [line, details[`address.${line}`]]));
  const { name, email, phone } = details;
  // Left blank, it removes only an organisation that the visitor was shown.
  const organisation =
    details.organisation?.trim() || (passed.some(({ holder }) => holder.organisation) ? "" : undefined);
  const read = lines.length > 0 ? contactInput : z.object({ email: emailInput });
  const parsed = read.safeParse({ name, organisation, email, phone, address });
  for (const { path, message } of parsed.error?.issues ?? []) errors[path.join(".")] ??= message;
  if (!parsed.success || Object.keys(errors).length > 0) return { errors };

  return {
    order: {
      email: parsed.data.email.toLowerCase(),
      holder: "address" in parsed.data ? (parsed.data as Holder) : undefined,
      lines,
      repeats: offers.filter((offer) => offer.repeat),
      totalCents: totalOfLines(lines),
    },
  };
}

/** Undefined until the domains have passed and the details are confirmed. */
export function confirmedOrder(typed: Typed): Order | undefined {
  if (typed.offers.length === 0 || !typed.detailsConfirmed) return undefined;
  const read = readOrder(typed);
  return "order" in read ? read.order : undefined;
}
