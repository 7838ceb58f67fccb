import { z } from "zod";
import { agreedFee, premiumCents, requireAgreed } from "@/lib/accounts/billing/premiums";
import { agreedPrice, quotedCents } from "@/lib/accounts/billing/prices";
import { customerId, requireCustomer } from "@/lib/accounts/customers/require-customer";
import type { Actor } from "@/lib/platform/audit";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { cacheDomains } from "@/lib/portfolio/domains/cache-domains";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { requireName } from "@/lib/registry/names/require-name";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import type { Draft, OperationKind, Step } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { unlessSlow } from "@/lib/registry/patience";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { checkTransfer, requireUnasked, transferCheckInput } from "./check-transfer";
import { type Arrival, recordArrival, storedArrival } from "./record-arrival";
import { readCode } from "./transfer-code";

export const transferInput = transferCheckInput.extend({ key: operationKey, customerId, quotedCents, premiumCents });
type TransferInput = z.output<typeof transferInput>;

export const transferIn: OperationKind<Arrival> = {
  name: "domain.transferIn",
  input: storedArrival,
  async precheck({ found }) {
    // The registry would take this as an update, and hand the domain to the new customer without looking at the code.
    return found && { id: "ALREADY_OURS", message: "This domain is already with us." };
  },
  async record(recording) {
    const { platform, tx, operation, result } = recording;
    const { domain, transfer, at } = result;
    const { id: operationId, connectionId } = operation;
    const repliedAt = platform.clock.real();
    if (domain) {
      await cacheDomains(tx, connectionId, [domain], { repliedAt });
      return recordArrival(recording, operation, { ...domain, at, registrarId: recording.registrarId });
    }
    if (!transfer) throw new Error("The registry's answer to a transfer holds no domain");
    const { name, otherRegistrar, requestedAt, decidedAt } = transfer;
    // One that was decided before its lost reply was made good is due to be looked at.
    const observedAt = transfer.state === "waiting" ? repliedAt : new Date(0);
    await tx.waitingTransfer.create({
      data: { connectionId, name, operationId, otherRegistrar, requestedAt, decidedAt, observedAt },
    });
    const summary = `Asked for ${unicodeOf(name)}, whose registrar has until ${spellDateAndTime(new Date(decidedAt))} to answer`;
    await auditWrite(recording, summary, { event: "domain.transferAsked" });
  },
};

/** A cancelled name moves bare, and keeps its last registrar's reference until it is uncancelled. */
export async function planTransfer(
  { tx, now }: Draft,
  input: Omit<TransferInput, "key"> & { cancelled: boolean },
  note?: string,
): Promise<Step<Arrival>> {
  const served = await requireName(tx, input.name);
  const { name, unicodeName, connectionId, policy } = served;
  const transferCode = readCode(input.udai, policy.transferCode);
  await requireUnasked(tx, served);
  const customer = await requireCustomer(tx, input.customerId);
  const termMonths = policy.transfers.addsMonths;
  const sold = { zone: policy.zone, termMonths, at: now, customerId: customer.id };
  const price = termMonths > 0 ? await agreedPrice(tx, sold, input.quotedCents, input.premiumCents) : undefined;
  const registrantRef = input.cancelled || !policy.can.holdReference ? undefined : customer.reference;
  return {
    kind: transferIn,
    connectionId,
    summary: `Transfer ${unicodeName} in`,
    input: { customerId: customer.id, sale: price && { termMonths, price } },
    write: { type: "transferDomain", name, registrantRef, fee: agreedFee(input.premiumCents), note },
    transferCode: transferCode || undefined,
  };
}

/** Checks first, so a code that can be told to be wrong is a Problem at its field and leaves nothing in the journal. */
export async function transferDomain(portal: Portal, actor: Actor, input: TransferInput): Promise<OperationView> {
  const waitingSince = performance.now();
  const checked = unlessSlow(checkTransfer(portal, actor, input));
  // A repeat finds its code spent, so the check's verdict counts only once the journal has found the key to be new.
  await checked.catch(() => undefined);
  return submit(portal, { actor, key: input.key, request: { transfer: input }, waitingSince }, async (draft) => {
    const check = await checked.catch((error: unknown) => {
      // With the registry out of reach the request is still kept, and the transfer is its own check.
      if (isRegistryUnavailable(error)) return undefined;
      throw error;
    });
    if (check) requireAgreed(agreedFee(check.quote?.premiumCents) ?? null, input.premiumCents);
    return planTransfer(draft, { ...input, cancelled: check?.whois.status === "cancelled" });
  });
}
