import { DAY_MS } from "@/lib/platform/calendar";
import type { KeyFacts } from "@/lib/registry/connection-setup";

/** Only the registry can add a key, and it may take weeks. */
export const WARNING_DAYS = 45;

/** `now` is real time. */
export function keyHealth({ status, expiresAt }: KeyFacts, now: Date): "good" | "expiring" | "unusable" {
  if (status !== "valid") return "unusable";
  return expiresAt && expiresAt.getTime() - now.getTime() < WARNING_DAYS * DAY_MS ? "expiring" : "good";
}

/** The key that will serve longest. An older one's expiry does no harm while its successor is held. */
export function longestLived(keys: KeyFacts[]): KeyFacts | undefined {
  const life = (key: KeyFacts): number =>
    key.status === "valid" ? (key.expiresAt?.getTime() ?? Number.MAX_SAFE_INTEGER) : 0;
  return keys.toSorted((a, b) => life(b) - life(a))[0];
}
