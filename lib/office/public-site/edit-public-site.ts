import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { changeOf } from "@/lib/platform/change";
import type { Platform } from "@/lib/platform/platform";
import { mergeEdit, spellSetting, type Versioned, versionFields } from "@/lib/platform/stale-edit";
import { typedText } from "@/lib/platform/typed-text";
import { emailInput } from "@/lib/registry/contacts/contact-input";

export const brandingInput = z.object({
  name: typedText("a name", 80),
  colour: z
    .string()
    .trim()
    .toLowerCase()
    .regex(/^#?([\da-f]{3}|[\da-f]{6})$/, "Enter a colour in hexadecimal, such as #0b6b4d.")
    .transform((typed) => `#${typed.replace("#", "").replace(/^(.)(.)(.)$/, "$1$1$2$2$3$3")}`),
  supportEmail: emailInput,
  ...versionFields,
});

const daysMessage = "Enter up to six numbers of days, each from 1 to 180, such as 30, 7.";

export const behaviourInput = z.object({
  transfersNeedApproval: z.boolean(),
  reminderDays: z
    .string()
    .max(100, daysMessage)
    .regex(/^[\d\s,]*$/, daysMessage)
    .transform((typed) => [...new Set(typed.match(/\d+/g)?.map(Number))].sort((a, b) => b - a))
    .refine((days) => days.length <= 6 && days.every((day) => day >= 1 && day <= 180), daysMessage),
  remindEveryone: z.boolean(),
  mailDomainNews: z.boolean().optional(),
  ...versionFields,
});

type Settings = Omit<z.output<typeof brandingInput> & z.output<typeof behaviourInput>, keyof Versioned>;

const labels: Record<keyof Settings, string> = {
  name: "Name",
  colour: "Colour",
  supportEmail: "Support address",
  transfersNeedApproval: "Transfers wait for approval",
  reminderDays: "Reminder days",
  remindEveryone: "Remind those who cannot sign in",
  mailDomainNews: "Mail news of domains",
};

export async function editPublicSite(
  { db, clock }: Platform,
  actor: Actor,
  { was, anyway, ...wanted }: Partial<Settings> & Versioned,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await tx.publicSite.createMany({ data: { id: 1 }, skipDuplicates: true });
    await tx.$executeRaw`SELECT FROM "PublicSite" FOR NO KEY UPDATE`;
    const before = await tx.publicSite.findFirstOrThrow({ omit: { logo: true } });
    const { name, colour, supportEmail, transfersNeedApproval, reminderDays, remindEveryone, mailDomainNews } = before;
    const held = { name, colour, supportEmail, transfersNeedApproval, reminderDays, remindEveryone, mailDomainNews };
    const data = await mergeEdit<Settings>(tx, { was, anyway }, { subject: "self-service", held, wanted, labels });
    const after = await tx.publicSite.update({ where: { id: 1 }, data, omit: { logo: true } });
    const changes = (Object.keys(labels) as (keyof Settings)[]).flatMap((field) =>
      changeOf(labels[field], spellSetting(before[field]), spellSetting(after[field])),
    );
    if (changes.length === 0) return;
    const summary = "Changed the self-service settings";
    await audit(tx, { at, actor, event: "settings.selfService", subject: "self-service", summary, changes });
  });
}
