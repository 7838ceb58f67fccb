import type { PublicSite } from "@/lib/office/public-site/read-public-site";
import { audit } from "@/lib/platform/audit";
import { toJson, type Transaction } from "@/lib/platform/database";
import { startJob } from "@/lib/platform/jobs/job";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { requestKind } from "./advance-request";
import type { TransferDraft } from "./draft";
import { findRepeat, fingerprintOf } from "./find-repeat";
import { atMailedPrices, atOwnPrices } from "./own-prices";
import type { Order, OrderLine } from "./read-order";
import { findOrAddCustomer, registrantOf } from "./request-customer";
import { tellWaiting } from "./tell-registrant";

interface Sending {
  platform: Platform;
  tx: Transaction;
  now: Date;
  site: PublicSite;
  address: string;
  draft: TransferDraft;
}

/** Looks again under a lock, since the same codes may have been sent from another browser since they were checked. */
async function sortRepeats(
  sending: Sending,
  order: Order,
): Promise<{ lines: OrderLine[]; repeats: { id: string; requestId: string }[] }> {
  const offers = [...order.lines.map(({ offer }) => offer), ...order.repeats];
  for (const key of [order.email, ...offers.map(({ name }) => name).sort()]) {
    await lock(sending.tx, "transfer request", key);
  }
  const repeats = [];
  for (const offer of offers) {
    const earlier = await findRepeat(sending, offer);
    if (earlier && earlier.request.email !== order.email) {
      throw new Problem(
        `${offer.unicodeName} ${earlier.movedAt ? "is already with us" : "has been asked for already"}, under another ` +
          `email address. Go back and give that one, or write to ${sending.site.supportEmail}.`,
      );
    }
    if (earlier) repeats.push(earlier);
    else if (offer.repeat) {
      throw new Problem(`The earlier request for ${offer.unicodeName} did not go through. Go back to the first step.`);
    }
  }
  const repeated = new Set(repeats.map(({ name }) => name));
  return { lines: order.lines.filter(({ offer }) => !repeated.has(offer.name)), repeats };
}

async function record(sending: Sending, order: Order): Promise<string> {
  const { platform, tx, now, site, address, draft } = sending;
  const { email, holder } = order;
  const { terms } = draft.typed;
  const { lines, repeats } = await sortRepeats(sending, order);
  const repeatIds = repeats.map(({ id }) => id);
  if (repeats[0] && lines.length === 0) {
    const id = repeats[0].requestId;
    const others = repeats.filter(({ requestId }) => requestId !== id).map((item) => item.id);
    await tx.transferRequest.update({ where: { id }, data: { repeats: { push: others } } });
    return id;
  }
  if (!holder || !terms) throw new Error("A request was sent without its holder or its terms");

  const customerId = await findOrAddCustomer(tx, { email, holder, key: draft.id }, now);
  const priced = await atOwnPrices(tx, lines, customerId, now);
  const job = await startJob(tx, requestKind, {
    actor: registrantOf({ email }),
    title: "Transfer request",
    input: {},
    total: lines.length,
    now,
    state: site.transfersNeedApproval ? "waiting" : "running",
  });
  const request = await tx.transferRequest.create({
    include: { items: true },
    data: {
      id: job.id,
      customerId,
      email,
      holder: toJson(holder),
      termsVersion: String(terms.version),
      termsAcceptedAt: terms.acceptedAt,
      clientAddress: address,
      repeats: repeatIds,
      createdAt: now,
      items: {
        create: priced.lines.map(({ offer, keepHolder, privacy, restoration, renewal }) => ({
          name: offer.name,
          sealedCode: platform.secrets.seal(offer.udai),
          codeFingerprint: fingerprintOf(platform, offer),
          cancelled: offer.cancelled,
          expiresAt: offer.expiresAt,
          keepHolder,
          privacy: privacy || offer.privacy ? privacy : null,
          transferCents: offer.added?.cents,
          restoreCents: restoration?.cents,
          renewalCents: renewal?.cents,
          renewalMonths: renewal?.termMonths,
        })),
      },
    },
  });
  await audit(
    tx,
    ...lines.map(({ offer }) => ({
      at: now,
      actor: registrantOf(request),
      event: "transfer.request",
      subject: `domain:${offer.name}`,
      summary: `Asked to transfer ${offer.unicodeName} in, and accepted version ${terms.version} of the terms`,
    })),
  );
  if (job.state === "waiting") await tellWaiting(sending, request);
  return request.id;
}

/** Turns a draft whose address is proven into a request, once, and wipes it. Gives the request's id. */
export async function sendRequest(
  platform: Platform,
  { site, address }: Pick<Sending, "site" | "address">,
  draft: TransferDraft,
  order: Order,
): Promise<string> {
  const now = await platform.clock.now();
  const { id } = draft;
  return platform.db.$transaction(async (tx) => {
    const [row] = await tx.$queryRaw<{ requestId: string | null; mailedCents: number[] | null }[]>`
      SELECT "requestId", "mailedCents" FROM "TransferDraft" WHERE id = ${id} FOR UPDATE`;
    if (row?.requestId) return row.requestId;
    const requestId = await record(
      { platform, tx, now, site, address, draft },
      atMailedPrices(order, row?.mailedCents ?? []),
    );
    await tx.transferDraft.updateMany({ where: { id }, data: { requestId, sealedTyped: null } });
    return requestId;
  });
}
