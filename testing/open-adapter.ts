import { readFileSync } from "node:fs";
import { createLog } from "@/lib/platform/log";
import { openEppRegistry } from "@/lib/registry/adapters/epp/epp-registry";
import { openSrsRegistry } from "@/lib/registry/adapters/srs/srs-registry";
import type { Registry } from "@/lib/registry/registry";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import type { AccountName } from "@/sandbox/setup/accounts";
import type { Connections } from "@/sandbox/start-sandbox";

const text = (file: string) => readFileSync(file, "utf8");

/** An adapter with no portal behind it, for whichever protocol the sandbox serves .nz over. The caller closes it. */
export async function openAdapter(
  { srs, epp }: Connections,
  account: AccountName,
  policies: ZonePolicy[],
  now = async () => new Date(),
): Promise<Registry> {
  const timeoutMs = 30_000;
  const log = createLog("test", "silent");
  if (!epp.zones.includes("nz")) {
    const { id, sign } = srs.accounts[account];
    const trust = { certificate: text(srs.certificate), registryKeys: [text(srs.verify)] };
    return openSrsRegistry(
      { ...trust, timeoutMs, url: srs.url, registrarId: String(id) },
      { signingKey: text(sign) },
      { log },
    );
  }
  const { id, password, clientKey, clientCertificate } = epp.accounts[account];
  return openEppRegistry(
    { timeoutMs, certificate: text(epp.certificate), host: "127.0.0.1", port: epp.port, user: id, registrarId: id },
    { password, clientKey: text(clientKey), clientCertificate: text(clientCertificate) },
    { log, now, policies: async () => policies, codeKey: Buffer.from(account) },
  );
}
