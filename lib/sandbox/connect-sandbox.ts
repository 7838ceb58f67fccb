import { readFile } from "node:fs/promises";
import { saveConnection } from "@/lib/connections/save-connection";
import type { Portal } from "@/lib/portal";
import type { SrsCredentials, SrsSettings } from "@/lib/registry/srs/srs-registry";
import { readSandboxConnections } from "./control";
import { addSampleBranding } from "./sample-branding";

/** Points .nz at the sandbox. It runs at every start, since the sandbox's port can change. */
export async function connectSandbox(portal: Portal): Promise<void> {
  const { srs } = await readSandboxConnections(portal);
  const { id, sign } = srs.accounts.registrar;
  const stored = await portal.db.connection.findFirst({ where: { zones: { some: { name: "nz" } } } });
  const settings: SrsSettings = {
    timeoutMs: 30_000,
    ...(stored?.settings as Partial<SrsSettings> | undefined),
    url: srs.url,
    registrarId: String(id),
    registryKeys: [await readFile(srs.verify, "utf8")],
    certificate: await readFile(srs.certificate, "utf8"),
  };
  // A key that an admin has rotated in stays.
  const credentials = stored
    ? (JSON.parse(portal.secrets.open(stored.sealedCredentials)) as SrsCredentials)
    : { signingKey: await readFile(sign, "utf8") };
  await saveConnection(portal, undefined, {
    zone: "nz",
    name: "Sandbox registry",
    protocol: "srs",
    settings,
    credentials,
  });
  await addSampleBranding(portal);
}
