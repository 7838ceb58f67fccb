import { z } from "zod";
import { customerId, requireCustomer } from "@/lib/customers/require-customer";
import { keepReference } from "@/lib/domains/assign-customer";
import { cacheDomains } from "@/lib/domains/cache-domains";
import { keepRenewalTerm } from "@/lib/domains/keep-renewal-term";
import { requireName } from "@/lib/domains/require-domain";
import type { Draft, OperationKind, Step } from "@/lib/operations/journal";
import type { OperationView } from "@/lib/operations/operation-view";
import { operationKey, submit } from "@/lib/operations/submit";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Portal } from "@/lib/portal";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { checkTransfer, transferCheckInput } from "./check-transfer";

export const transferInput = transferCheckInput.extend({ key: operationKey, customerId });
export type TransferInput = z.output<typeof transferInput>;

interface Transfer {
  customerId: string;
}

export const transferIn: OperationKind<Transfer> = {
  name: "domain.transferIn",
  async precheck({ found }) {
    // The registry would take this as an update, and hand the domain to the new customer without looking at the code.
    return found && { id: "ALREADY_OURS", message: "This domain is already with us." };
  },
  async record(recording) {
    const { platform, tx, operation, input, result, actor, now } = recording;
    if (!result.domain) throw new Error("The registry's answer to a transfer holds no domain");
    await cacheDomains(tx, operation.connectionId, [result.domain], { repliedAt: platform.clock.real() });
    const domain = await tx.domain.update({
      where: { name: result.domain.name },
      data: { customerId: input.customerId, atExpiry: "renew", renewalTermMonths: 12 },
    });
    await audit(tx, {
      at: now,
      actor,
      event: operation.kind,
      subject: operation.subject,
      summary: `Transferred ${domain.unicodeName} in`,
      operationId: operation.id,
    });
    await keepRenewalTerm(recording, domain);
    // Only a read says which of its contacts are defaults.
    await tx.readBack.create({ data: { operationId: operation.id } });
    // The customer may have been merged, or given a new reference, while this was on its way.
    await keepReference(recording, domain);
  },
};

/** A cancelled name moves bare, and keeps its last registrar's reference until it is uncancelled. */
export async function planTransfer(
  { tx }: Draft,
  input: Omit<TransferInput, "key"> & { cancelled: boolean },
  note?: string,
): Promise<Step<Transfer>> {
  const { name, unicodeName, connectionId } = await requireName(tx, input.name);
  const customer = await requireCustomer(tx, input.customerId);
  return {
    kind: transferIn,
    connectionId,
    summary: `Transfer ${unicodeName} in`,
    input: { customerId: customer.id },
    write: { type: "transferDomain", name, registrantRef: input.cancelled ? undefined : customer.reference, note },
    transferCode: input.udai,
  };
}

/** Checks the code first, so a wrong one is a Problem at its field and leaves nothing in the journal. */
export async function transferDomain(portal: Portal, actor: Actor, input: TransferInput): Promise<OperationView> {
  const checked = checkTransfer(portal, actor, input);
  // A repeat finds its code spent, so the check's verdict counts only once the journal has found the key to be new.
  await checked.catch(() => undefined);
  return submit(portal, { actor, key: input.key, request: { transfer: input } }, async (draft) => {
    const whois = await checked.then(
      (check) => check.whois,
      (error: unknown) => {
        // With the registry out of reach the request is still kept, and the transfer is its own check.
        if (isRegistryUnavailable(error)) return undefined;
        throw error;
      },
    );
    return planTransfer(draft, { ...input, cancelled: whois?.status === "cancelled" });
  });
}
