import { portalActor } from "@/lib/platform/audit";
import type { Platform } from "@/lib/platform/platform";

const terms = `These are sample terms for a sandbox, and bind nobody.

1. You confirm that you hold each domain that you bring to us, or may act for its holder.

2. You will keep the holder's contact details true and up to date.

3. A domain renews at expiry, at our price at the time, unless you have chosen to let it end.

4. You may have a UDAI, and move a domain to another provider, at any time and at no charge.`;

/** Opens a sandbox's public pages. Whatever an admin has set stays. */
export async function addSampleBranding({ db, clock }: Platform): Promise<void> {
  await db.publicSite.createMany({
    skipDuplicates: true,
    data: { name: "Pūkeko Domains", colour: "#2b4acb", supportEmail: "help@pukeko.example" },
  });
  await db.terms.createMany({
    skipDuplicates: true,
    data: { version: 1, text: terms, authorName: portalActor.name, createdAt: await clock.now() },
  });
}
