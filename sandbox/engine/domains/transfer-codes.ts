import { randomInt } from "node:crypto";
import type { Domain } from "@/sandbox/engine/model";
import { later } from "@/sandbox/engine/policies/rules";
import { keyedHash, type Transaction } from "@/sandbox/engine/transaction";
import { zoneOf } from "./names";

export function withNewCode(
  tx: Transaction,
  domain: Omit<Domain, "codeHash" | "codeExpiresAt">,
): { domain: Domain; code: string } {
  const { alphabet, length } = zoneOf(tx, domain.name).transferCode;
  const code = Array.from({ length }, () => alphabet[randomInt(alphabet.length)]).join("");
  return { domain: withCode(tx, domain, code), code };
}

export function withCode(tx: Transaction, domain: Omit<Domain, "codeHash" | "codeExpiresAt">, code: string): Domain {
  const zone = zoneOf(tx, domain.name);
  const codeExpiresAt = later(zone, tx.now, { days: zone.transferCode.validDays });
  return { ...domain, codeHash: keyedHash(tx, `${domain.name} ${code}`), codeExpiresAt };
}

export function isValidCode(tx: Transaction, domain: Domain, code: string): boolean {
  return tx.now < domain.codeExpiresAt && keyedHash(tx, `${domain.name} ${code}`) === domain.codeHash;
}
