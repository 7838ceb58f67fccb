import type { NewMail } from "@/lib/office/mail/queue-mail";
import type { PublicSite } from "@/lib/office/public-site/read-public-site";
import type { Customer } from "@/lib/platform/database";
import { spellNumber } from "@/lib/platform/spell-count";

/** Keeps a reseller's digest to a size that mail servers take. */
const MOST_LISTED = 1_000;

export type Addressee = Pick<Customer, "id" | "name" | "email" | "selfService">;

interface Digest {
  subject: string;
  /** One for each domain, the most pressing first. `name` is the xn-- form. */
  lines: { name: string; words: string }[];
  closing: string;
}

/** One mail to a customer about any number of their domains. */
export function digestMail(site: PublicSite, customer: Addressee, { subject, lines, closing }: Digest): NewMail {
  const listed = lines.slice(0, MOST_LISTED);
  const unlisted = lines.length - listed.length;
  return {
    to: customer.email,
    subject,
    paragraphs: [
      `Kia ora ${customer.name},`,
      ...listed.map(({ words }) => words),
      ...(unlisted > 0 ? [`There is no room here for the other ${spellNumber(unlisted)}. Ask us for the list.`] : []),
      closing,
    ],
    action: customer.selfService ? { label: "See my domains", url: `${site.baseUrl}/my` } : undefined,
    about: { customerId: customer.id, domainNames: listed.map(({ name }) => name) },
  };
}
