// A zone that is served as real gTLDs are: over EPP, with its rules in no Registry Mapping.
import { Problem } from "@/lib/platform/problem";
import type { Zone as Published } from "@/lib/registry/protocols/epp";
import { overlappingZone, saveZone } from "@/sandbox/engine/policies/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { days, exampleZone, term } from "@/sandbox/epp/mapping/example-zone";
import { zoneNameOf } from "@/sandbox/epp/mapping/publish-zone";
import { rulesOfZone } from "@/sandbox/epp/mapping/read-rules";

const gtldDomains: Published["domain"] = {
  ...exampleZone.domain,
  names: [{ level: 2, minLength: 1, maxLength: 63, reservedNames: ["nic", "whois", "www"] }],
  nameServers: { min: 1, max: 13 },
  periods: [term("create", 10), term("renew", 10), term("transfer", 1)],
  gracePeriods: [
    ...["create", "renew", "transfer"].map((command) => ({ command, ...days(5) })),
    { command: "autoRenew", ...days(45) },
  ],
  dnssec: {
    dsRecords: { min: 0, max: 8, algorithms: [], digestTypes: [] },
    maxSignatureLife: { clientDefined: false },
  },
  authCodePattern: { expression: "[^A-Za-z0-9]", description: "At least one symbol" },
  expiryPolicy: "autoRenew",
};

export async function openUnpublishedZone(tx: Transaction, given: string): Promise<{ name: string }> {
  const name = zoneNameOf(given.trim().replace(/^\./, ""));
  if (!name || name.includes(".")) throw new Problem(`${given} is not a top-level zone, such as shop.`);
  const other = overlappingZone(tx.allZones, name);
  if (other) throw new Problem(`The registry already serves .${other.name}.`);
  const mapping = { ...exampleZone, name, domain: gtldDomains };
  await saveZone(tx, { ...rulesOfZone(mapping), unpublished: true }, JSON.stringify(mapping));
  return { name };
}
