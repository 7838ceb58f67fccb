import { readFileSync } from "node:fs";
import * as core from "@/lib/registry/protocols/core";
import type { AccountName } from "@/sandbox/setup/accounts";
import type { Connections } from "@/sandbox/start-sandbox";

export async function coreClientOf(
  { core: { port, verify, accounts } }: Connections,
  account: AccountName,
  overrides: Partial<core.CoreClientOptions> = {},
) {
  return new core.CoreClient({
    transport: core.tcpTransport({ host: "127.0.0.1", port }),
    registrarId: accounts[account].id,
    signingKey: await core.readSigningKey(readFileSync(accounts[account].sign)),
    registryKeys: await core.readVerifyingKeys(readFileSync(verify)),
    ...overrides,
  });
}

/** The reply's payload. A refusal throws an Error that begins with the name of its code. */
export async function ask(client: core.CoreClient, type: core.RequestType, fields: core.Fields = {}) {
  const { ok, payload } = await client.request(type, fields);
  if (ok) return payload;
  const [name] = Object.entries(core.errorCodes).find(([, code]) => code === payload.get("error-code"))!;
  throw new Error(`${name}: ${payload.get("error-text")}`);
}

export async function newContact(client: core.CoreClient, lname = "Example") {
  const contact = { individual: "yes", fname: "Mere", lname, email: "mere@example.com", country: "nz" };
  return (await ask(client, "create contact", contact)).get("handle")!;
}

export function newDomain(client: core.CoreClient, name: string, contact: string, more: core.Fields = {}) {
  const roles = ["owner-contact", ...core.domainContactKeys].map((key) => [key, contact]);
  return ask(client, "create domain", { "domain-name": name, ...Object.fromEntries(roles), ...more });
}
