import { toASCII } from "tr46";
import type { Zone as Published } from "@/lib/registry/protocols/epp";
import { isHostLabel } from "@/sandbox/engine/domains/names";
import { saveZone } from "@/sandbox/engine/policies/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { rulesOfZone } from "./read-rules";

/** In lower case and the xn-- form. Undefined if no zone could have it. */
export function zoneNameOf(given: string): string | undefined {
  const name = toASCII(given);
  return name?.split(".").every(isHostLabel) ? name : undefined;
}

/** The rules that the engine applies are worked out from what is published, so the two cannot drift apart. */
export function publishZone(tx: Transaction, published: Published): Promise<void> {
  return saveZone(tx, rulesOfZone(published), JSON.stringify(published));
}
