import type { Platform } from "@/lib/platform/platform";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { storedDetails } from "@/lib/registry/stored";
import { blankTyped, type Fields, type TransferDraft, type Typed } from "./draft";
import { holderFields } from "./make-offer";

/** The forms of a draft that was sent, filled in again for its domains that did not move. Their codes are not kept. */
export async function typedAgain({ db }: Platform, { requestId }: TransferDraft): Promise<Typed | undefined> {
  if (!requestId) return undefined;
  const request = await db.transferRequest.findUnique({
    where: { id: requestId },
    include: { items: { orderBy: { id: "asc" } } },
  });
  const items = request?.items.filter(({ failure }) => failure !== null || request.declineReason !== null) ?? [];
  if (!request || items.length === 0) return undefined;

  const details: Fields = holderFields(storedDetails.parse(request.holder));
  for (const { name, keepHolder, privacy, restoreCents, renewalMonths } of items) {
    if (keepHolder) details[`keepHolder.${name}`] = "on";
    if (privacy !== null) details[`privacy.${name}`] = privacy ? "on" : "";
    if (restoreCents !== null) details[`restore.${name}`] = "on";
    if (renewalMonths !== null) details[`renew.${name}`] = String(renewalMonths);
  }
  return {
    ...blankTyped(),
    pairs: items.map(({ name }) => ({ name: unicodeOf(name), udai: "" })),
    details,
    detailsTouched: true,
    terms: { version: Number(request.termsVersion), acceptedAt: request.termsAcceptedAt.toISOString() },
  };
}
