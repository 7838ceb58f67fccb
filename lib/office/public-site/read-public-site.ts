import { type Config, localUrl } from "@/lib/platform/config";
import type { Platform } from "@/lib/platform/platform";
import { isSandbox } from "@/lib/platform/sandbox";
import { logoPath } from "./logo";

export interface PublicSite {
  /** Whether the registrants' pages may be used. Every public page and action checks it. */
  open: boolean;
  /** What is missing, a sentence each. For staff only. */
  whyClosed: string[];
  /** The registrar's trading name. */
  name: string;
  /** Such as "#0b6b4d". */
  colour: string;
  /** The path of the logo's image. */
  logo: string | null;
  supportEmail: string;
  /** The newest. Version 0 means that there are none, and then the site is closed. */
  terms: { version: number; text: string };
  transfersNeedApproval: boolean;
  /** What links in mail begin with, without a closing slash. It never comes from a request. */
  baseUrl: string;
  reminderDays: number[];
  remindEveryone: boolean;
  /** Whether customers are mailed when a domain is renewed, cancelled, restored or lost. */
  mailDomainNews: boolean;
}

export function baseUrlOf(config: Config): string {
  return config.publicUrl ?? localUrl(config);
}

export async function readPublicSite(platform: Platform): Promise<PublicSite> {
  const { db, config } = platform;
  const [sandbox, site, terms] = await Promise.all([
    isSandbox(platform),
    db.publicSite.findFirst({ omit: { logo: true } }),
    db.terms.findFirst({ orderBy: { version: "desc" }, select: { version: true, text: true } }),
  ]);
  const whyClosed = [
    !sandbox && !config.smtpUrl && "Mail is not set up: set SMTP_URL and start Rehita again.",
    !sandbox && !config.publicUrl && "Links have no address: set REHITA_URL and start Rehita again.",
    !site?.supportEmail && "There is no name and support address.",
    !terms && "There are no terms.",
  ].filter((reason) => reason !== false);
  return {
    open: whyClosed.length === 0,
    whyClosed,
    name: site?.name ?? "",
    colour: site?.colour ?? "#0b6b4d",
    logo: logoPath(site?.logoHash),
    supportEmail: site?.supportEmail ?? "",
    terms: terms ?? { version: 0, text: "" },
    transfersNeedApproval: site?.transfersNeedApproval ?? false,
    baseUrl: baseUrlOf(config),
    reminderDays: site?.reminderDays ?? [30, 7],
    remindEveryone: site?.remindEveryone ?? false,
    mailDomainNews: site?.mailDomainNews ?? false,
  };
}
