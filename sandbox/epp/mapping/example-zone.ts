import {
  contactStatuses,
  domainStatuses,
  hostStatuses,
  namespaces as ns,
  type Zone as Published,
  type ZonePeriod,
} from "@/lib/registry/protocols/epp";
import { overlappingZone } from "@/sandbox/engine/policies/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { eppAccounts } from "@/sandbox/setup/epp-accounts";
import { publishZone } from "./publish-zone";

const years = (value: number): ZonePeriod => ({ value, unit: "years" });
export const days = (value: number): ZonePeriod => ({ value, unit: "days" });
const upTo = (maxLength: number, minLength = 1): { minLength: number; maxLength: number } => ({ minLength, maxLength });
export const term = (command: string, most: number): Published["domain"]["periods"][number] => ({
  command,
  length: { min: years(1), max: years(most), default: years(1) },
});
/** Only a delete and a transfer ever wait, and only a domain's. */
const neverPending = (statuses: readonly string[]): string[] =>
  statuses.filter((status) => !status.startsWith("pending"));

/** As unlike .nz as a zone can usefully be. */
export const exampleZone: Published = {
  name: "example",
  services: {
    objects: [ns.domain, ns.host, ns.contact].map((uri) => ({ uri, required: true })),
    extensions: [ns.rgp, ns.secDns, ns.fee10, ns.fee011].map((uri) => ({ uri, required: false })),
  },
  unsupportedData: "fail",
  batchJobs: [],
  systemZones: [],
  domain: {
    names: [
      {
        level: 2,
        ...upTo(40, 3),
        alphanumericStart: true,
        alphanumericEnd: true,
        pattern: { expression: "[a-z]", description: "At least one letter" },
        reservedNames: ["nic", "registry", "whois", "www"],
      },
    ],
    premiumSupported: true,
    contacts: [
      { role: "admin", min: 1, max: 1 },
      { role: "tech", min: 1, max: 1 },
      { role: "billing", min: 0, max: 1 },
    ],
    nameServers: { min: 1, max: 6 },
    periods: [term("create", 5), term("renew", 5), term("transfer", 1)],
    exceedMaxExpiry: ["renew", "transfer"].map((command) => ({ command, action: "fail" })),
    transferHoldPeriod: days(5),
    gracePeriods: [
      { command: "create", ...days(3) },
      { command: "renew", ...days(3) },
    ],
    redemption: { redemptionPeriod: days(30), pendingRestore: days(7), pendingDelete: days(5) },
    dnssec: {
      dsRecords: { min: 0, max: 4, algorithms: ["8", "13", "14", "15"], digestTypes: ["2", "4"] },
      maxSignatureLife: { clientDefined: false },
    },
    maxCheck: 5,
    supportedStatuses: [...neverPending(domainStatuses), "pendingDelete", "pendingTransfer"],
    authCodePattern: { expression: "^[!-~]{12,32}$", description: "12 to 32 characters, with no spaces" },
    expiryPolicy: "autoDelete",
    nullAuthCodeSupported: true,
    hostModel: "objects",
  },
  host: {
    internal: { minAddresses: 1, maxAddresses: 6, sharePolicy: "perSystem" },
    external: { minAddresses: 0, maxAddresses: 0, sharePolicy: "perSystem" },
    maxCheck: 15,
    supportedStatuses: neverPending(hostStatuses),
    invalidAddresses: [],
  },
  contact: {
    sharePolicy: "perSystem",
    postalForms: "either",
    postalInfo: {
      name: upTo(255),
      organisation: upTo(255, 2),
      street: { ...upTo(255), minLines: 0, maxLines: 3 },
      city: upTo(255),
      region: upTo(255),
      postcode: upTo(16),
    },
    maxCheck: 15,
    supportedStatuses: neverPending(contactStatuses),
  },
};

/** Publishes .example unless it is there, so that its edits outlast a restart. */
export async function openExampleZone(tx: Transaction): Promise<void> {
  if (overlappingZone(tx.allZones, exampleZone.name)) return;
  await publishZone(tx, { ...exampleZone, createdBy: eppAccounts.registry.clientId, createdAt: tx.now.toISOString() });
}
