import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { request } from "node:https";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { json } from "node:stream/consumers";
import { createLog } from "@/lib/platform/log";
import { packageRoot } from "@/lib/platform/package-root";
import { EppClient, type EppClientOptions } from "@/lib/registry/protocols/epp";
import { readPrivateKey, readPublicKeys, SrsClient, type SrsClientOptions } from "@/lib/registry/protocols/srs";
import { type AccountName, byAccount } from "@/sandbox/setup/accounts";
import { ensureKeys } from "@/sandbox/setup/keys";
import { type Connections, type NzProtocol, startSandbox } from "@/sandbox/start-sandbox";
import { createTestDatabase } from "./database";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- tests assert on the shape themselves
export type Control = <Answer = any>(method: string, path: string, body?: unknown) => Promise<Answer>;

export interface TestSandbox {
  folder: string;
  databaseUrl: string;
  connections: Connections;
  clients: Record<AccountName, SrsClient>;
  /** Each connects when it is first used. */
  epp: Record<AccountName, EppClient>;
  /** Calls the control API. A refusal throws an Error with the API's message and `status`. */
  control: Control;
  /** Moves the calendar on from wherever it is. */
  advance(days: number): Promise<void>;
  stop(): Promise<void>;
}

/** A sandbox with a database of its own. Its rate limit is off until a test turns it on. */
export async function startTestSandbox(
  options: { folder?: string; realTime?: () => Date; protocol?: NzProtocol } = {},
): Promise<TestSandbox> {
  const folder = options.folder ?? mkdtempSync(join(tmpdir(), "rehita-sandbox-"));
  const [database] = await Promise.all([createTestDatabase("sandbox"), copyCachedKeys(folder)]);
  const log = createLog("sandbox", "error");
  const sandbox = await startSandbox({ ...options, folder, databaseUrl: database.url, log });
  const { connections } = sandbox;
  const control = controlOf(connections);
  await control("PUT", "/rate-limit", { enabled: false });
  const clients = {
    registrar: await clientOf(connections, "registrar"),
    rival: await clientOf(connections, "rival"),
    registry: await clientOf(connections, "registry"),
  };
  const epp = byAccount((name) => eppClientOf(connections, name));
  return {
    epp,
    folder,
    databaseUrl: database.url,
    connections,
    clients,
    control,
    async advance(days) {
      const { offsetDays } = await control("GET", "/state");
      await control("POST", "/calendar", { offsetDays: offsetDays + days });
    },
    async stop() {
      for (const client of Object.values(clients)) client.close();
      await Promise.all(Object.values(epp).map((client) => client.close()));
      await sandbox.stop();
      await database.drop();
      if (!options.folder) rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Gives a sandbox's folder the keys that all tests share, since making RSA keys is slow. */
export async function copyCachedKeys(folder: string): Promise<void> {
  // Named for the code that lists and mends them, so that a change to it gets a new cache.
  const contents = createHash("sha256")
    .update(readFileSync(join(packageRoot(), "sandbox/setup/keys.ts")))
    .digest("hex")
    .slice(0, 8);
  const cache = join(packageRoot(), `node_modules/.cache/rehita/sandbox-keys-${contents}`);
  if (!existsSync(cache)) {
    mkdirSync(dirname(cache), { recursive: true });
    const draft = mkdtempSync(`${cache}-`);
    await ensureKeys(draft);
    try {
      renameSync(draft, cache);
    } catch {
      // Another test file got there first.
      rmSync(draft, { recursive: true });
    }
  }
  cpSync(cache, folder, { recursive: true, force: false });
}

export async function clientOf(
  { srs }: Connections,
  account: AccountName,
  overrides: Partial<SrsClientOptions> = {},
): Promise<SrsClient> {
  return new SrsClient({
    url: srs.url,
    registrarId: srs.accounts[account].id,
    signingKey: await readPrivateKey(readFileSync(srs.accounts[account].sign)),
    registryKeys: await readPublicKeys(readFileSync(srs.verify)),
    certificate: readFileSync(srs.certificate),
    ...overrides,
  });
}

export function eppClientOf(
  { epp }: Connections,
  account: AccountName,
  overrides: Partial<EppClientOptions> = {},
): EppClient {
  const { id, password, clientCertificate, clientKey } = epp.accounts[account];
  return new EppClient({
    ...{ host: "127.0.0.1", port: epp.port, user: id, password },
    certificate: readFileSync(epp.certificate),
    clientCertificate: readFileSync(clientCertificate),
    clientKey: readFileSync(clientKey),
    ...overrides,
  });
}

export function controlOf({ srs, control }: Connections): Control {
  const options = { ca: readFileSync(srs.certificate), headers: { Authorization: `Bearer ${control.token}` } };
  return <Answer>(method: string, path: string, body?: unknown) =>
    new Promise<Answer>((resolve, reject) => {
      request(control.url + path, { ...options, method }, (response) => {
        const status = response.statusCode;
        json(response).then((answer) => {
          if (status === 200) resolve(answer as Answer);
          else reject(Object.assign(new Error((answer as Error).message), { status }));
        }, reject);
      })
        .on("error", reject)
        .end(JSON.stringify(body));
    });
}
