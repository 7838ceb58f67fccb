import { join } from "node:path";
import type { Secrets } from "@/lib/platform/secrets";
import { SRS_PATH } from "@/sandbox/srs/serve-srs";
import { type AccountName, accounts, byAccount } from "./accounts";
import { eppAccounts, eppPassword } from "./epp-accounts";
import { type KeyFiles, readText, writeAtomically } from "./keys";

/** What connections.json holds. Every file is given by its absolute path. */
export interface Connections {
  srs: {
    url: string;
    /** Answers only Whois. */
    plainUrl: string;
    certificate: string;
    verify: string;
    accounts: Record<AccountName, { id: number; sign: string }>;
  };
  epp: {
    port: number;
    certificate: string;
    accounts: Record<AccountName, { id: string; password: string; clientCertificate: string; clientKey: string }>;
    /** The zones that it served when it started. */
    zones: string[];
  };
  core: {
    port: number;
    verify: string;
    accounts: Record<AccountName, { id: string; sign: string }>;
    /** Where it takes requests by email. */
    mail: { port: number; address: string };
  };
  whois: { port: number };
  mail: { url: string };
  control: { url: string; token: string };
}

const fileIn = (folder: string): string => join(folder, "connections.json");

/** Those of the last start, whose ports stored connections still name. An earlier release had fewer servers. */
export function previousConnections(folder: string): Partial<Connections> {
  try {
    return { ...(JSON.parse(readText(fileIn(folder))) as Connections) };
  } catch {
    return {};
  }
}

/** With no address it is 0, which stands for any port. */
export const portIn = (url = ""): number => (URL.canParse(url) ? Number(new URL(url).port) : 0);

export function describeSrs(keys: KeyFiles, origin: string, plainUrl: string): Connections["srs"] {
  return {
    url: origin + SRS_PATH,
    plainUrl,
    certificate: keys.authority,
    verify: keys.accounts.registry.publicKey,
    accounts: byAccount((name) => ({ id: accounts[name].id, sign: keys.accounts[name].privateKey })),
  };
}

export function describeEpp(keys: KeyFiles, secrets: Secrets, port: number, zones: string[]): Connections["epp"] {
  const describe = (name: AccountName): Connections["epp"]["accounts"][AccountName] => ({
    id: eppAccounts[name].clientId,
    password: eppPassword(secrets, name),
    clientCertificate: keys.clients[name].certificate,
    clientKey: keys.clients[name].key,
  });
  return { port, certificate: keys.authority, accounts: byAccount(describe), zones };
}

export function publishConnections(folder: string, connections: Connections): void {
  writeAtomically(fileIn(folder), `${JSON.stringify(connections, null, 2)}\n`);
}
