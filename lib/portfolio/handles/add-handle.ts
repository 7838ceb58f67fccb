import { z } from "zod";
import { customerId, requireCustomer } from "@/lib/accounts/customers/require-customer";
import type { Actor } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import { optionalText } from "@/lib/platform/typed-text";
import { contactInput } from "@/lib/registry/contacts/contact-input";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { handleCreationStep, newHandleId } from "./create-handle";
import { fitContact } from "./fit-contact";

export const handleInput = z.object({
  key: operationKey,
  /** One is made up if this is left blank. */
  handleId: optionalText(200).refine(
    (id) => id === undefined || /^[\w-]{3,16}$/.test(id),
    "An id has 3 to 16 characters: a to z, digits, hyphens and underscores.",
  ),
  customerId: customerId.or(z.literal("")).optional(),
  /** Whose registry is to hold it. Left out, it is the first zone that we serve. */
  zone: z.string().max(63).optional(),
  contact: contactInput,
  privacy: z.boolean().default(false),
});

export function addHandle(portal: Portal, actor: Actor, input: z.output<typeof handleInput>): Promise<OperationView> {
  return submit(portal, { actor, key: input.key, request: { addHandle: input } }, async ({ tx }) => {
    const served = (await servedZones(tx)).find(({ policy }) => policy.zone === (input.zone ?? policy.zone));
    if (!served) throw new Problem("No registry is connected yet.");
    const { connectionId } = served;
    if (input.handleId && served.policy.contacts.registryGivesIds) {
      throw new Problem(`The .${served.policy.zone} registry gives each handle its id. Leave this blank.`, {
        field: "handleId",
      });
    }
    const handleId = input.handleId ?? newHandleId();
    // At any registry, since a handle's page goes by its id alone.
    if ((await tx.handle.count({ where: { handleId } })) > 0) {
      throw new Problem(`There is already a handle ${handleId}.`, { field: "handleId" });
    }
    const customer = input.customerId ? await requireCustomer(tx, input.customerId) : undefined;
    const contact = fitContact({ ...input.contact, privacy: input.privacy }, served.policy);
    return handleCreationStep({ connectionId, customerId: customer?.id ?? null }, handleId, contact);
  });
}
