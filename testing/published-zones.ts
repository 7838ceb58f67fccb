import { readFileSync } from "node:fs";
import { type CommandDraft, EppClient, type Zone } from "@/lib/registry/protocols/epp";
import type { AccountName } from "@/sandbox/setup/accounts";
import type { Connections } from "@/sandbox/start-sandbox";

/** Sends one command to the sandbox behind the portal's back. A refusal throws. */
export async function sendAs<Command extends CommandDraft>(
  { epp }: Connections,
  account: AccountName,
  command: Command,
) {
  const { id: user, password, clientKey, clientCertificate } = epp.accounts[account];
  const client = new EppClient({
    ...{ host: "127.0.0.1", port: epp.port, user, password },
    clientKey: readFileSync(clientKey, "utf8"),
    clientCertificate: readFileSync(clientCertificate, "utf8"),
    certificate: readFileSync(epp.certificate, "utf8"),
  });
  const { ok, response } = await client.send(command).finally(() => client.close());
  if (!ok) throw new Error(`The registry refused ${command.type}: ${JSON.stringify(response)}`);
  return response;
}

/** Changes .example's rules through the Registry Mapping, as the registry. */
export async function republish(connections: Connections, change: (rules: Zone["domain"]) => void) {
  const { zone } = (await sendAs(connections, "registry", { type: "zone:info", name: "example" })).data!;
  change(zone.domain);
  await sendAs(connections, "registry", { type: "zone:update", zone });
}

export const longestTerm = (years: number) => (rules: Zone["domain"]) => {
  for (const { command, length } of rules.periods) if (command !== "transfer") length!.max.value = years;
};
