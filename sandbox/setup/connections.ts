import { join } from "node:path";
import { SRS_PATH } from "@/sandbox/srs/serve-srs";
import { type AccountName, accounts, byAccount } from "./accounts";
import { LOOPBACK } from "./https";
import { type KeyFiles, readText, writeAtomically } from "./keys";

/** What connections.json holds. Every file is given by its absolute path. */
export interface Connections {
  srs: {
    url: string;
    certificate: string;
    verify: string;
    accounts: Record<AccountName, { id: number; sign: string }>;
  };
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

export function publishConnections(
  folder: string,
  keys: KeyFiles,
  port: number,
  token: string,
  mailUrl: string,
): Connections {
  const origin = `https://${LOOPBACK}:${port}`;
  const connections = {
    srs: {
      url: origin + SRS_PATH,
      certificate: keys.authority,
      verify: keys.accounts.registry.publicKey,
      accounts: byAccount((name) => ({ id: accounts[name].id, sign: keys.accounts[name].privateKey })),
    },
    mail: { url: mailUrl },
    control: { url: origin, token },
  };
  writeAtomically(fileIn(folder), `${JSON.stringify(connections, null, 2)}\n`);
  return connections;
}
