import { readFile } from "node:fs/promises";
import type { Connection } from "@/lib/platform/database";
import { readSandboxConnections, type SandboxConnections } from "@/lib/platform/sandbox";
import { openCredentials } from "@/lib/portfolio/connections/require-connection";
import { saveConnection } from "@/lib/portfolio/connections/save-connection";
import { directSandboxMail } from "@/lib/registry/adapters/core/direct-mail";
import type { CoreSettings } from "@/lib/registry/adapters/core/settings";
import type { EppCredentials, EppSettings } from "@/lib/registry/adapters/epp/settings";
import type { SrsSettings } from "@/lib/registry/adapters/srs/srs-registry";
import type { Portal } from "@/lib/registry/operations/portal";
import { storedSettings } from "@/lib/registry/stored";
import { addSampleBranding } from "./sample-branding";

const TIMEOUT_MS = 30_000;

const readText = (file: string): Promise<string> => readFile(file, "utf8");

function connectionOf({ db }: Portal, zone: string): Promise<Connection | null> {
  return db.connection.findFirst({ where: { zones: { some: { name: zone } } } });
}

async function connectSrs(portal: Portal, { srs }: SandboxConnections): Promise<void> {
  const { id, sign } = srs.accounts.registrar;
  const stored = await connectionOf(portal, "nz");
  const settings: SrsSettings = {
    timeoutMs: TIMEOUT_MS,
    ...(stored && storedSettings.parse(stored.settings)),
    url: srs.url,
    registrarId: String(id),
    registryKeys: [await readText(srs.verify)],
    certificate: await readText(srs.certificate),
  };
  // A key that an admin has rotated in stays.
  const credentials = stored ? undefined : { signingKey: await readText(sign) };
  await saveConnection(portal, undefined, {
    zone: "nz",
    name: "Sandbox registry",
    protocol: "srs",
    settings,
    credentials,
  });
}

async function connectEpp(portal: Portal, { epp }: SandboxConnections, zone: string): Promise<void> {
  const { id, password, clientKey, clientCertificate } = epp.accounts.registrar;
  const stored = await connectionOf(portal, zone);
  const settings: EppSettings = {
    timeoutMs: TIMEOUT_MS,
    ...(stored && storedSettings.parse(stored.settings)),
    host: "127.0.0.1",
    port: epp.port,
    user: id,
    registrarId: id,
    certificate: await readText(epp.certificate),
  };
  const credentials: EppCredentials = {
    clientKey: await readText(clientKey),
    clientCertificate: await readText(clientCertificate),
    // A certificate that an admin has rotated in stays.
    ...(stored && openCredentials(portal, stored.sealedCredentials)),
    password,
  };
  const name = epp.zones.includes("nz") ? "Sandbox registry" : "Sandbox EPP registry";
  await saveConnection(portal, undefined, { zone, name, protocol: "epp", settings, credentials });
}

async function connectCore(portal: Portal, { core }: SandboxConnections): Promise<void> {
  const { id, sign } = core.accounts.registrar;
  const stored = await connectionOf(portal, "test");
  const settings: CoreSettings = {
    timeoutMs: TIMEOUT_MS,
    ...(stored && storedSettings.parse(stored.settings)),
    host: "127.0.0.1",
    port: core.port,
    registrarId: id,
    registryKeys: [await readText(core.verify)],
  };
  const superKey = { signingKey: await readText(sign) };
  settings.listen = await directSandboxMail(settings, superKey);
  // A key that an admin has rotated in stays.
  const credentials = stored ? undefined : superKey;
  await saveConnection(portal, undefined, {
    zone: "test",
    name: "Sandbox CORE registry",
    protocol: "core",
    settings,
    credentials,
  });
}

/** Points the sandbox's zones at it. It runs at every start, since the sandbox's ports can change. */
export async function connectSandbox(portal: Portal, zones = ["nz", "example", "test"]): Promise<void> {
  const connections = await readSandboxConnections(portal);
  for (const zone of zones) {
    if (connections.epp.zones.includes(zone)) await connectEpp(portal, connections, zone);
    else if (zone === "nz") await connectSrs(portal, connections);
    else if (zone === "test") await connectCore(portal, connections);
  }
  await addSampleBranding(portal);
}
