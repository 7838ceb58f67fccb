import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { request } from "node:https";
import { dirname, join } from "node:path";
import { json } from "node:stream/consumers";
import { createLog } from "@/lib/platform/log";
import { packageRoot } from "@/lib/platform/package-root";
import { EppClient, type EppClientOptions } from "@/lib/registry/protocols/epp";
import { readPrivateKey, readPublicKeys, SrsClient, type SrsClientOptions } from "@/lib/registry/protocols/srs";
import { type AccountName, accountNames } from "@/sandbox/setup/accounts";
import { ensureIssuer } from "@/sandbox/setup/issuer";
import { ensureKeys } from "@/sandbox/setup/keys";
import { type Connections, type NzProtocol, startSandbox } from "@/sandbox/start-sandbox";
import { createTestDatabase } from "./database";
import { scratchFolder } from "./scratch";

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

/** Makes an account's client when a test first asks for it, since most want none. */
function onDemand<Client>(make: (name: AccountName) => Client) {
  const made = new Map<AccountName, Client>();
  const clients = {} as Record<AccountName, Client>;
  for (const name of accountNames) {
    const get = () => made.get(name) ?? made.set(name, make(name)).get(name);
    Object.defineProperty(clients, name, { get, enumerable: true });
  }
  return { clients, made };
}

/** Reading a key checks its signatures, and nearly every test has the same keys. */
function remembering<Key>(read: (armoured: string) => Promise<Key>) {
  const known = new Map<string, Promise<Key>>();
  return (file: string) => {
    const text = readFileSync(file, "utf8");
    return known.get(text) ?? known.set(text, read(text)).get(text)!;
  };
}

const privateKeyIn = remembering(readPrivateKey);
const publicKeysIn = remembering(readPublicKeys);

/** A sandbox with a database of its own. Its rate limit is off until a test turns it on. */
export async function startTestSandbox(
  options: { folder?: string; realTime?: () => Date; protocol?: NzProtocol } = {},
): Promise<TestSandbox> {
  const folder = options.folder ?? scratchFolder("rehita-sandbox-");
  const [database] = await Promise.all([createTestDatabase("sandbox"), copyCachedKeys(folder)]);
  const log = createLog("sandbox", "error");
  const sandbox = await startSandbox({ ...options, folder, databaseUrl: database.url, log });
  const { connections } = sandbox;
  const control = controlOf(connections);
  await control("PUT", "/rate-limit", { enabled: false });
  const srsOptions = new Map<AccountName, SrsClientOptions>();
  for (const name of accountNames) srsOptions.set(name, await srsOptionsOf(connections, name));
  const srs = onDemand((name) => new SrsClient(srsOptions.get(name)!));
  const epp = onDemand((name) => eppClientOf(connections, name));
  return {
    epp: epp.clients,
    folder,
    databaseUrl: database.url,
    connections,
    clients: srs.clients,
    control,
    async advance(days) {
      const { offsetDays } = await control("GET", "/state");
      await control("POST", "/calendar", { offsetDays: offsetDays + days });
    },
    async stop() {
      for (const client of srs.made.values()) client.close();
      await Promise.all([...epp.made.values()].map((client) => client.close()));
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
    .update(readFileSync(join(packageRoot(), "sandbox/setup/issuer.ts")))
    .digest("hex")
    .slice(0, 8);
  const cache = join(packageRoot(), `node_modules/.cache/rehita/sandbox-keys-${contents}`);
  if (!existsSync(cache)) {
    mkdirSync(dirname(cache), { recursive: true });
    const draft = mkdtempSync(`${cache}-`);
    await ensureKeys(draft);
    await ensureIssuer(draft);
    try {
      renameSync(draft, cache);
    } catch {
      // Another test file got there first.
      rmSync(draft, { recursive: true });
    }
  }
  cpSync(cache, folder, { recursive: true, force: false });
}

async function srsOptionsOf({ srs }: Connections, account: AccountName): Promise<SrsClientOptions> {
  return {
    url: srs.url,
    registrarId: srs.accounts[account].id,
    signingKey: await privateKeyIn(srs.accounts[account].sign),
    registryKeys: await publicKeysIn(srs.verify),
    certificate: readFileSync(srs.certificate),
  };
}

export async function clientOf(
  connections: Connections,
  account: AccountName,
  overrides: Partial<SrsClientOptions> = {},
): Promise<SrsClient> {
  return new SrsClient({ ...(await srsOptionsOf(connections, account)), ...overrides });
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
