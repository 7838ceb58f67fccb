import { domainToASCII, domainToUnicode } from "node:url";
import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { nzDate, startOfNzDate } from "@/lib/platform/calendar";
import { formatCents, readDollars } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { spellNumber } from "@/lib/platform/spell-count";
import { mergeEdit, versionFields } from "@/lib/platform/stale-edit";
import { requireFiguresShown } from "@/lib/platform/stale-figures";
import { optionalText, tidyLine, typedText } from "@/lib/platform/typed-text";
import { typedZone } from "@/lib/portfolio/connections/typed-zone";
import { banWords } from "@/lib/portfolio/domains/registry-bans";
import { banStatuses } from "@/lib/registry/adapters/epp/from-wire";
import { readDesk } from "@/lib/registry/adapters/srs/desk-reads";
import * as desk from "@/lib/registry/adapters/srs/desk-writes";
import { registryBans } from "@/lib/registry/model";
import { typedName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey } from "@/lib/registry/operations/submit";
import { controlAt } from "@/lib/runtime/sandbox/control";
import { atDesk } from "./at-desk";
import { deskJobs, jobLabels } from "./jobs";

const keyed = z.object({ key: operationKey });

function wholeNumber(least: number, most: number): z.ZodType<number, unknown> {
  const message = `Enter a whole number, from ${least} to ${spellNumber(most)}.`;
  return z.coerce.number(message).int(message).min(least, message).max(most, message);
}

// Anyone's name, so it is the registry that judges it.
const anyName = typedName
  .transform((typed) => domainToASCII(tidyLine(typed).replace(/\.$/, "")))
  .refine((name) => /^[a-z0-9-]+(\.[a-z0-9-]+)+$/.test(name), "Enter one domain name, such as kea.co.nz.");

async function record(portal: Portal, actor: Actor, summary: string): Promise<void> {
  const at = await portal.clock.now();
  await audit(portal.db, { at, actor, event: "sandbox.registryDesk", subject: "sandbox", summary });
}

export const newRegistrarInput = keyed.extend({
  id: wholeNumber(1, 999_999_999),
  name: typedText("the registrar’s name", 200),
  email: typedText("an email address", 254),
  publicKey: z.string().trim().min(1, "Paste a public key.").max(100_000, "Keep this to 100,000 characters."),
});

export async function addRegistrar(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof newRegistrarInput>,
): Promise<void> {
  await atDesk(portal, (account) => desk.createRegistrar(account, input));
  await record(portal, actor, `Had the registry add ${input.name} as registrar ${input.id}`);
}

export const lockInput = keyed.extend({ name: anyName, change: z.enum(["lock", "unlock"]), reason: optionalText(500) });

export async function lockAtRegistry(portal: Portal, actor: Actor, input: z.output<typeof lockInput>): Promise<string> {
  const locked = input.change === "lock";
  const reason = input.reason ?? `${locked ? "Locked" : "Unlocked"} by the registry`;
  const shown = domainToUnicode(input.name);
  if (!(await atDesk(portal, (account) => desk.setLock(account, { ...input, locked, reason })))) {
    // The registry's SRS account does not reach a zone that another protocol serves.
    await controlAt(portal, "name", "/registry/lock", { name: input.name, locked });
  }
  await record(portal, actor, `Had the registry ${input.change} ${shown}`);
  return `${shown} is ${input.change}ed. Its registrar has been sent a message.`;
}

export const banInput = z.object({
  name: anyName,
  ban: z.enum(registryBans),
  change: z.enum(["set", "lift"]),
  reason: optionalText(500),
});

export async function banAtRegistry(portal: Portal, actor: Actor, input: z.output<typeof banInput>): Promise<string> {
  const { name, ban, change, reason } = input;
  const statuses = [banStatuses[ban]];
  await controlAt(
    portal,
    "name",
    "/registry/statuses",
    change === "set" ? { name, add: statuses, reason } : { name, remove: statuses },
  );
  const [what, shown] = [`“${banWords[ban].name}”`, domainToUnicode(name)];
  await record(portal, actor, `Had the registry ${change} ${what} for ${shown}`);
  return `${what} is ${change === "set" ? "set" : "lifted"} for ${shown}. Its registrar is sent a message of each change.`;
}

export const unpublishedZoneInput = z.object({ zone: typedZone });

export async function openZoneAtRegistry(
  portal: Portal,
  actor: Actor,
  { zone }: z.output<typeof unpublishedZoneInput>,
): Promise<string> {
  await controlAt(portal, "zone", "/registry/unpublished-zone", { name: zone });
  const shown = domainToUnicode(zone);
  await record(portal, actor, `Had the registry open .${shown}`);
  return `.${shown} is open. Add it to the EPP connection under Settings, from the gTLD template.`;
}

export const adjustmentInput = keyed.extend({
  registrarId: z.string().regex(/^\d{1,9}$/, "Choose a registrar."),
  name: anyName,
  type: z.enum(["credit", "debit"]),
  months: wholeNumber(1, 1200),
  reason: typedText("a reason", 500),
});

export async function adjustAtRegistry(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof adjustmentInput>,
): Promise<string> {
  await atDesk(portal, (account) => desk.adjustAccount(account, input));
  const line = `a ${input.months}-month ${input.type} for ${domainToUnicode(input.name)}`;
  await record(portal, actor, `Had the registry give registrar ${input.registrarId} ${line}`);
  return `Registrar ${input.registrarId} has ${line}.`;
}

export const registryPriceInput = keyed.extend({
  cents: z
    .string()
    .transform((typed) => readDollars(typed) ?? -1)
    .refine((cents) => cents >= 0, "Enter an amount in dollars and cents, such as 1.50."),
  from: z.iso.date("Enter a date."),
  ...versionFields,
});

export async function setRegistryPrice(
  portal: Portal,
  actor: Actor,
  { key, cents, from: date, ...version }: z.output<typeof registryPriceInput>,
): Promise<void> {
  const now = await portal.clock.now();
  const today = nzDate(now);
  if (date < today) throw new Problem("A price cannot start in the past.", { field: "from" });
  const from = date === today ? undefined : startOfNzDate(date);
  await atDesk(portal, async (account) => {
    const { prices } = await readDesk(account, undefined);
    const held = prices.map(({ from, cents }) => ({ key: from?.toISOString() ?? "", from, figure: cents }));
    const edit = { subject: "sandbox", label: "The price", held, wanted: cents, now, spell: formatCents };
    await requireFiguresShown(portal.db, version, edit);
    await desk.setPrice(account, { key, cents, from });
  });
  await record(portal, actor, `Had the registry charge ${formatCents(cents)} a month from ${date}`);
}

export const parameterInput = keyed.extend({
  name: z.string().min(1).max(256),
  value: typedText("a value", 1000),
  ...versionFields,
});

export async function setRegistryParameter(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof parameterInput>,
): Promise<void> {
  const { key, name } = input;
  await atDesk(portal, async (account) => {
    const { parameters } = await readDesk(account, undefined);
    const held = { value: parameters.find((each) => each.name === name)?.value ?? "" };
    const edit = { subject: "sandbox", held, wanted: { value: input.value }, labels: { value: name } };
    const { value } = await mergeEdit(portal.db, input, edit);
    if (value === held.value) return;
    await desk.setParameter(account, { key, name, value });
    await record(portal, actor, `Set the registry's ${name} to ${value}`);
  });
}

export const jobInput = keyed.extend({ job: z.enum(deskJobs) });

export async function runRegistryJob(portal: Portal, actor: Actor, input: z.output<typeof jobInput>): Promise<string> {
  await atDesk(portal, (account) => desk.runJob(account, input));
  await record(portal, actor, `Ran the registry's job: ${jobLabels[input.job]}`);
  return `“${jobLabels[input.job]}” has run. Its result is in the run logs.`;
}
