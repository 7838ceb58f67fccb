import { hkdfSync } from "node:crypto";
import { matchesPattern } from "@/lib/registry/match-pattern";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

/** No I, O, l, 0 or 1, since codes are read out over the phone. */
const PLAIN = "ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz23456789";
const alphabets = [PLAIN, `${PLAIN}-`, `${PLAIN}!#$%*+=?@_`];
const TRIES = 40;

function spell(key: Buffer, seed: string, alphabet: string, length: number): string {
  const bytes = Buffer.from(hkdfSync("sha256", key, "", seed, length * 4));
  return Array.from({ length }, (_, at) => alphabet[bytes.readUInt32BE(at * 4) % alphabet.length]).join("");
}

/**
 * The code for one write. It is worked out from the write's id, so a write that goes twice sets the same code, and
 * whichever copy lands last, the one that staff are shown works. Symbols are used only if the zone demands them.
 */
export function makeCode(
  key: Buffer,
  actionId: string,
  { length, pattern, needsSymbol }: Pick<ZonePolicy["transferCode"], "length" | "pattern" | "needsSymbol"> = {
    length: 16,
  },
): string {
  const kinds = [/[A-Z]/, /[a-z]/, /\d/, ...(needsSymbol ? [/[^A-Za-z\d]/] : [])];
  for (const alphabet of needsSymbol ? alphabets.slice(-1) : alphabets) {
    for (let turn = 0; turn < TRIES; turn++) {
      const code = spell(key, `${actionId} ${turn}`, alphabet, length);
      const isMixed = kinds.every((kind) => kind.test(code));
      if (isMixed && (!pattern || (matchesPattern(pattern, code) ?? true))) return code;
    }
  }
  // The registry's refusal will say what it wants.
  return spell(key, actionId, PLAIN, length);
}
