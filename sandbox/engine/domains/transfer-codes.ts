import { randomInt } from "node:crypto";
import { addDays } from "@/lib/platform/calendar";
import type { Domain } from "@/sandbox/engine/model";
import { keyedHash, type Transaction } from "@/sandbox/engine/transaction";
import { zoneOf } from "./names";

export function withNewCode(
  tx: Transaction,
  domain: Omit<Domain, "codeHash" | "codeExpiresAt">,
): { domain: Domain; code: string } {
  const { alphabet, length, validDays } = zoneOf(tx, domain.name).transferCode;
  const code = Array.from({ length }, () => alphabet[randomInt(alphabet.length)]).join("");
  const codeHash = keyedHash(tx, `${domain.name} ${code}`);
  return { domain: { ...domain, codeHash, codeExpiresAt: addDays(tx.now, validDays) }, code };
}

export function isValidCode(tx: Transaction, domain: Domain, code: string): boolean {
  return tx.now < domain.codeExpiresAt && keyedHash(tx, `${domain.name} ${code}`) === domain.codeHash;
}
