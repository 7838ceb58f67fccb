import { join } from "node:path";
import type { Secrets } from "@/lib/platform/secrets";
import { SRS_PATH } from "@/sandbox/srs/serve-srs";
import { type AccountName, accounts, byAccount } from "./accounts";
import { eppAccounts, eppPassword } from "./epp-accounts";
import { LOOPBACK } from "./https";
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

/** The port of the last start, which stored connections still name, or 0 if there was none. */
export function previousPort(folder: string, server: "srs" | "mail"): number {
  try {
    return Number(new URL((JSON.parse(readText(fileIn(folder))) as Connections)[server].url).port);
  } catch {
    return 0;
  }
}

/** As previousPort, for a server that is published by its port alone. */
export function previousEppPort(folder: string): number {
  try {
    return (JSON.parse(readText(fileIn(folder))) as Connections).epp.port;
  } catch {
    return 0;
  }
}

/** As previousPort, for the two public services. */
export function previousPublicPorts(folder: string): { plain: number; whois: number } {
  try {
    const { srs, whois } = JSON.parse(readText(fileIn(folder))) as Connections;
    return { plain: Number(new URL(srs.plainUrl).port), whois: whois.port };
  } catch {
    return { plain: 0, whois: 0 };
  }
}

export function previousCore(folder: string): Connections["core"] | undefined {
  try {
    return (JSON.parse(readText(fileIn(folder))) as Connections).core;
  } catch {
    return undefined;
  }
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

export function publishConnections(
  folder: string,
  keys: KeyFiles,
  port: number,
  token: string,
  mailUrl: string,
  { plainUrl, whoisPort }: { plainUrl: string; whoisPort: number },
  core: Connections["core"],
  epp: Connections["epp"],
): Connections {
  const origin = `https://${LOOPBACK}:${port}`;
  const connections = {
    srs: {
      url: origin + SRS_PATH,
      plainUrl,
      certificate: keys.authority,
      verify: keys.accounts.registry.publicKey,
      accounts: byAccount((name) => ({ id: accounts[name].id, sign: keys.accounts[name].privateKey })),
    },
    epp,
    core,
    whois: { port: whoisPort },
    mail: { url: mailUrl },
    control: { url: origin, token },
  };
  writeAtomically(fileIn(folder), `${JSON.stringify(connections, null, 2)}\n`);
  return connections;
}
