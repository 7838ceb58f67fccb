import { createHmac, randomInt } from "node:crypto";
import { queueMail } from "@/lib/office/mail/queue-mail";
import type { PublicSite } from "@/lib/office/public-site/read-public-site";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spendMailedCode } from "./allowances";
import type { TransferDraft } from "./draft";
import { fingerprintOf } from "./find-repeat";
import { atOwnPrices, pricedParts } from "./own-prices";
import type { Order } from "./read-order";
import { findRequester } from "./request-customer";
import { listNames } from "./tell-registrant";

export const CODE_MINUTES = 15;
const CODE_TRIES = 5;

function digest({ secrets }: Platform, ...parts: unknown[]): string {
  return createHmac("sha256", secrets.derive("mailed codes")).update(JSON.stringify(parts)).digest("hex");
}

/** Names an order, in a form that shows it and in the record of the code that was mailed for it. */
export function orderMark(platform: Platform, { id }: Pick<TransferDraft, "id">, order: Order | undefined): string {
  return digest(platform, id, order);
}

/** A code is good only for the order that it was mailed for, so changing the address or a choice needs another. */
export function isCodeMailed(platform: Platform, draft: TransferDraft, order: Order): boolean {
  return draft.codeFor === orderMark(platform, draft, order);
}

/** Only whoever reads the address learns that it has a rate of its own, and they do so before they confirm. */
function describeOwnPrice(order: Order, totalCents: number): string[] {
  if (totalCents === order.totalCents) return [];
  const [own, listed] = [totalCents, order.totalCents].map(formatCents);
  return [`Your price is ${own}, and that is what we will bill you. The page shows our list price of ${listed}.`];
}

/** Unless `again`, a code that is still good for this order stands, so a double click mails one. */
export async function mailCode(
  platform: Platform,
  { site, address, again }: { site: PublicSite; address: string; again: boolean },
  { id }: TransferDraft,
  order: Order,
): Promise<void> {
  const { db, clock } = platform;
  const codeFor = digest(platform, id, order);
  const stillGood = { id, codeFor, codeTries: { lt: CODE_TRIES }, codeExpiresAt: { gt: clock.real() } };
  if (!again && (await db.transferDraft.count({ where: stillGood })) > 0) return;
  const offers = [...order.lines.map(({ offer }) => offer), ...order.repeats];
  const fingerprints = offers.map((offer) => fingerprintOf(platform, offer));
  await spendMailedCode(platform, address, order.email, fingerprints);

  const own = await atOwnPrices(db, order.lines, await findRequester(db, order.email), await clock.now());
  const mailedCents = pricedParts(own.lines).map(({ cents }) => cents);
  const code = String(randomInt(1_000_000)).padStart(6, "0");
  const codeExpiresAt = new Date(clock.real().getTime() + CODE_MINUTES * 60_000);
  await db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "TransferDraft" WHERE id = ${id} FOR UPDATE`;
    if (!again && (await tx.transferDraft.count({ where: stillGood })) > 0) return;
    await tx.transferDraft.update({
      where: { id },
      data: { codeFor, codeHash: digest(platform, codeFor, code), codeTries: 0, codeExpiresAt, mailedCents },
    });
    await queueMail(
      { platform, tx },
      {
        to: order.email,
        subject: `Your code from ${site.name}`,
        paragraphs: [
          `Your code is ${code}`,
          `Type it on the transfer page to bring ${listNames(offers)} to ${site.name}. It works for ${CODE_MINUTES} minutes.`,
          ...describeOwnPrice(order, own.totalCents),
          "If you did not ask for this, ignore it, and give the code to nobody. Nothing happens without it.",
        ],
        expiresAt: codeExpiresAt,
      },
    );
  });
}

/** A try is counted before it is judged, so that guesses made at once cannot slip past together. */
export async function requireCode(platform: Platform, { id }: TransferDraft, order: Order, typed = ""): Promise<void> {
  const refuse = (why: string): Problem => new Problem(why, { field: "code" });
  const code = typed.normalize("NFKC").replace(/[\s\p{Cf}-]/gu, "");
  if (!/^\d{6}$/.test(code)) throw refuse("Enter the six digits from our email. This is not the UDAI.");
  const [row] = await platform.db.transferDraft.updateManyAndReturn({
    where: { id },
    data: { codeTries: { increment: 1 } },
  });
  if (!row?.codeExpiresAt || row.codeExpiresAt <= platform.clock.real()) {
    throw refuse("That code has expired. Ask for a new one.");
  }
  if (row.codeTries > CODE_TRIES) throw refuse("That code has been tried too often. Ask for a new one.");
  if (row.codeHash !== digest(platform, digest(platform, id, order), code)) {
    throw refuse("That is not the code. Look in the newest email from us.");
  }
}
