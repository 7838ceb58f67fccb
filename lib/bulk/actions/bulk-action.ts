import { z } from "zod";
import { customerId } from "@/lib/accounts/customers/require-customer";
import type { BulkJob } from "@/lib/platform/database";
import { nameServersInput } from "@/lib/portfolio/domains/name-servers";
import { contactEdits } from "@/lib/portfolio/handles/assign-contacts";
import { termMonths } from "@/lib/registry/names/terms";
import { storedDetails, storedNameServers } from "@/lib/registry/stored";

/** For rows that name no customer of their own. */
const fallbackCustomer = z.preprocess((id) => id || undefined, customerId.optional());

/** What a job does to each of its domains. */
export const bulkAction = z.discriminatedUnion(
  "type",
  [
    z.object({
      type: z.literal("register"),
      termMonths,
      customerId: fallbackCustomer,
      privacy: z.boolean().default(false),
      nameServers: nameServersInput.default([]),
    }),
    z.object({
      type: z.literal("renew"),
      termMonths,
      /** For a domain that is set to cancel at expiry: leave it out, or renew it and then do this at expiry. */
      ifSetToCancel: z.enum(["skip", "renew", "cancel"]).default("skip"),
    }),
    z.object({ type: z.literal("transfer"), customerId: fallbackCustomer }),
    z.object({ type: z.literal("cancel") }),
    z.object({ type: z.literal("privacy"), turn: z.enum(["on", "off"], "Choose whether privacy is to be on.") }),
    z.object({ type: z.literal("nameServers"), nameServers: nameServersInput }),
    z.object({ type: z.literal("contacts"), contacts: contactEdits }),
  ],
  "Choose what to do.",
);

export type BulkAction = z.output<typeof bulkAction>;
export type BulkActionType = BulkAction["type"];
export type ActionOf<Type extends BulkActionType> = Extract<BulkAction, { type: Type }>;

const record = z.looseObject;
const storedCustomer = z.string().optional();
const storedChoices = [
  record({ use: z.literal("customer") }),
  record({ use: z.literal("handle"), handleId: z.string() }),
  record({ use: z.literal("details"), contact: storedDetails }),
] as const;
const storedChoice = z.union([...storedChoices, record({ use: z.literal("default") })]).optional();

/** The form's schema cannot read its own output, since it takes a phone number as text. */
const storedAction: z.ZodType<BulkAction> = z.discriminatedUnion("type", [
  record({
    type: z.literal("register"),
    termMonths: z.number(),
    customerId: storedCustomer,
    privacy: z.boolean(),
    nameServers: storedNameServers,
  }),
  record({ type: z.literal("renew"), termMonths: z.number(), ifSetToCancel: z.enum(["skip", "renew", "cancel"]) }),
  record({ type: z.literal("transfer"), customerId: storedCustomer }),
  record({ type: z.literal("cancel") }),
  record({ type: z.literal("privacy"), turn: z.enum(["on", "off"]) }),
  record({ type: z.literal("nameServers"), nameServers: storedNameServers }),
  record({
    type: z.literal("contacts"),
    contacts: record({ registrant: z.union(storedChoices).optional(), admin: storedChoice, technical: storedChoice }),
  }),
]);

export function actionOf(job: Pick<BulkJob, "action">): BulkAction {
  return storedAction.parse(job.action);
}
