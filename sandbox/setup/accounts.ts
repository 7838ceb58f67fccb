import type { Contact, RegistrarDetails } from "@/sandbox/engine/model";
import { REGISTRY_ID, saveRegistrar } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";

/** Before any date that the calendar can be set to, so that an account's history never runs backwards. */
const OPENED_AT = new Date("2002-01-01T00:00:00Z");

const everyonesRoles = [
  "Connect",
  "Whois",
  "Query",
  "UpdateDomain",
  "CancelDomain",
  "UncancelDomain",
  "UpdateRegistrar",
];
const registrarRoles = [...everyonesRoles, "Registrar", "CreateDomain", "TransferDomain"];
const registryRoles = [...everyonesRoles, "Registry", "Administer", "Supervisor", "ReleaseDomain", "QueryAllDomains"];

function account(id: number, name: string, host: string, roles: string[]): { id: number; details: RegistrarDetails } {
  const contact = (mailbox: string): Contact => ({
    name,
    email: `${mailbox}@${host}`,
    line1: `${id} Example Quay`,
    city: "Wellington",
    postcode: "6011",
    country: "NZ",
    phoneCountry: "64",
    phoneArea: "4",
    phoneNumber: String(5_550_100 + id),
  });
  const details = {
    name,
    accountRef: `ACC-${id}`,
    url: `https://${host}/`,
    publicContact: contact("help"),
    registryContact: contact("registry"),
    defaultTechnical: contact("hostmaster"),
    publicKeys: [],
    allowedSecondLevels: [],
    roles,
  };
  return { id, details };
}

export const accounts = {
  registrar: account(90, "Sandbox Registrar", "registrar.example", registrarRoles),
  rival: account(91, "Harakeke Domains", "harakeke.example", registrarRoles),
  registry: account(REGISTRY_ID, "Sandbox Registry", "registry.example", registryRoles),
};

export type AccountName = keyof typeof accounts;
export const accountNames = Object.keys(accounts) as AccountName[];

export function byAccount<Value>(valueOf: (name: AccountName) => Value): Record<AccountName, Value> {
  return { registrar: valueOf("registrar"), rival: valueOf("rival"), registry: valueOf("registry") };
}

/** Opens the accounts that are missing, and makes sure that each one accepts the key in the folder. */
export async function openAccounts(tx: Transaction, publicKeys: Record<AccountName, string>): Promise<void> {
  const audit = { registrarId: REGISTRY_ID, actionId: "OpenAccounts" };
  for (const name of accountNames) {
    const { id, details } = accounts[name];
    const held = tx.registrars.get(id);
    if (!held) {
      await saveRegistrar({ ...tx, now: OPENED_AT }, id, { ...details, publicKeys: [publicKeys[name]] }, audit);
    } else if (!held.publicKeys.includes(publicKeys[name])) {
      await saveRegistrar(tx, id, { ...held, publicKeys: [...held.publicKeys, publicKeys[name]] }, audit);
    }
  }
}
