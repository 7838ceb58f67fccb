import { createHmac } from "node:crypto";
import type { Transaction, TransferItem, TransferRequest } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { isHeld } from "@/lib/portfolio/domains/require-domain";
import type { Pair } from "./draft";

/** Keyed, since a UDAI is short enough to guess from a plain hash. `name` is the xn-- form. */
export function fingerprintOf({ secrets }: Platform, { name, udai }: Pair): string {
  return createHmac("sha256", secrets.derive("UDAI fingerprints")).update(`${name} ${udai}`).digest("hex");
}

/** An earlier request with this name and code, which is still going or has worked. */
export async function findRepeat(
  { platform, tx }: { platform: Platform; tx: Transaction },
  pair: Pair,
): Promise<(TransferItem & { request: TransferRequest }) | undefined> {
  const item = await tx.transferItem.findFirst({
    where: { codeFingerprint: fingerprintOf(platform, pair), failure: null, request: { declineReason: null } },
    include: { request: true },
    orderBy: { id: "desc" },
  });
  const leftAgain = item?.movedAt && !isHeld(await tx.domain.findUnique({ where: { name: item.name } }));
  return item && !leftAgain ? item : undefined;
}
