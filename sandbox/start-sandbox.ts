import { createServer } from "node:https";
import { join, resolve } from "node:path";
import pg from "pg";
import type { Log } from "@/lib/platform/log";
import { packageRoot } from "@/lib/platform/package-root";
import { migrate } from "@/lib/platform/postgres/migrate";
import { prepareSession } from "@/lib/platform/postgres/session";
import { loadSecrets } from "@/lib/platform/secrets";
import { readPrivateKey } from "@/lib/registry/protocols/pgp";
import { FaultSwitches } from "./control/faults";
import { RateLimit } from "./control/rate-limit";
import { serveControl } from "./control/serve-control";
import { type CoreServer, serveCore } from "./core/serve-core";
import { testUnderCore } from "./core/zone";
import { Engine } from "./engine/engine";
import { nzUnderIrs } from "./engine/policies/nz-under-irs";
import { nzUnderSrs } from "./engine/zones";
import { limitsSchema } from "./epp/limits";
import { type EppServer, serveEpp } from "./epp/serve-epp";
import { type MailServer, serveSmtp } from "./mail/serve-smtp";
import { byAccount, openAccounts } from "./setup/accounts";
import {
  type Connections,
  describeEpp,
  describeSrs,
  portIn,
  previousConnections,
  publishConnections,
} from "./setup/connections";
import { listen, LOOPBACK } from "./setup/https";
import { ensureIssuer } from "./setup/issuer";
import { ensureKeys, readText } from "./setup/keys";
import { chooseProtocol, type NzProtocol, rememberProtocol } from "./setup/protocol";
import { type PlainServer, servePlain } from "./srs/serve-plain";
import { serveSrs, SRS_PATH } from "./srs/serve-srs";
import { serveWhois, type WhoisServer } from "./whois/serve-whois";

export type { Connections, NzProtocol };

interface SandboxOptions {
  /** Holds the keys, the certificates and connections.json. */
  folder: string;
  /** A database of the sandbox's own. */
  databaseUrl: string;
  log: Log;
  /** How .nz is served. A folder keeps its first choice, which by default is the SRS. */
  protocol?: NzProtocol;
  /** What the calendar and the rate limit count from. Signatures and TLS follow the system's clock. */
  realTime?: () => Date;
}

interface Sandbox {
  connections: Connections;
  stop(): Promise<void>;
}

export async function startSandbox(options: SandboxOptions): Promise<Sandbox> {
  const { databaseUrl, log, realTime = () => new Date() } = options;
  const folder = resolve(options.folder);
  const protocol = chooseProtocol(folder, options.protocol);
  const [keys] = await Promise.all([
    ensureKeys(folder),
    migrate(databaseUrl, join(packageRoot(), "sandbox/migrations")),
  ]);
  rememberProtocol(folder, protocol);
  const issuer = await ensureIssuer(folder);
  const secrets = loadSecrets(keys.storageKey);
  const signingKey = await readPrivateKey(readText(keys.accounts.registry.privateKey));
  const token = secrets.derive("control token").toString("base64url");

  const pool = new pg.Pool({
    connectionString: databaseUrl,
    max: 1,
    async onConnect(client) {
      await prepareSession(client);
      // A plan made while a table was small is kept, and would read all of it for each row of a large job. Some
      // versions of PostgreSQL would then take the scans that remain for costly enough to compile.
      await client.query("SET enable_seqscan = off; SET jit = off");
    },
  });
  // A lost connection also fails the query in hand, which is where it is dealt with.
  pool.on("error", () => undefined).on("connect", (client) => client.on("error", () => undefined));
  const engine = new Engine({
    pool,
    secrets,
    zones: [protocol === "epp" ? nzUnderIrs : nzUnderSrs, testUnderCore],
    realTime,
  });
  const switches = { engine, faults: new FaultSwitches(), rateLimit: new RateLimit(realTime) };
  const srs = serveSrs({ ...switches, signingKey, log });
  const eppLimits = limitsSchema.parse({});
  const control = serveControl({ ...switches, issuer, eppLimits, token });

  const tls = { key: readText(keys.serverKey), cert: readText(keys.serverCertificate) };
  // An idle connection is left for the client to close: closing it here could cut a write just as it is sent.
  const server = createServer({ ...tls, keepAliveTimeout: 0 }, (request, response) => {
    const [path = ""] = (request.url ?? "").split("?");
    (path === SRS_PATH ? srs(request, response) : control(request, response, path)).catch((error: unknown) => {
      if (response.destroyed) return;
      log.error({ err: error }, "A sandbox request failed");
      response.writeHead(500, { "Content-Type": "application/json" });
      response.end(JSON.stringify({ message: "The sandbox has a fault. Its log says more." }));
    });
  });

  let mail: MailServer | undefined;
  let plain: PlainServer | undefined;
  let whois: WhoisServer | undefined;
  let epp: EppServer | undefined;
  let core: CoreServer | undefined;
  let stopping: Promise<void> | undefined;
  async function shutDown(): Promise<void> {
    server.close();
    server.closeAllConnections();
    plain?.stop();
    whois?.stop();
    epp?.stop();
    await core?.stop();
    await mail?.stop();
    await engine.idle();
    await pool.end();
  }

  try {
    const publicKeys = byAccount((name) => readText(keys.accounts[name].publicKey));
    await engine.run((tx) => openAccounts(tx, publicKeys));
    const last = previousConnections(folder);
    const origin = `https://${LOOPBACK}:${await listen(server, portIn(last.srs?.url))}`;
    mail = await serveSmtp(engine, log, portIn(last.mail?.url));
    plain = await servePlain(srs, portIn(last.srs?.plainUrl));
    whois = await serveWhois({ ...switches, realTime, log }, last.whois?.port ?? 0);
    epp = await serveEpp({ ...switches, issuer, limits: eppLimits, keys, log }, last.epp?.port ?? 0);
    core = await serveCore({ ...switches, log, pool, keys: keys.core, mailboxUrl: mail.url, previous: last.core });
    const connections = {
      srs: describeSrs(keys, origin, plain.url),
      epp: describeEpp(keys, secrets, epp.port, epp.zones),
      core: core.connection,
      whois: { port: whois.port },
      mail: { url: mail.url },
      control: { url: origin, token },
    };
    publishConnections(folder, connections);
    log.info({ url: connections.srs.url }, "The sandbox registry is listening");
    return { connections, stop: () => (stopping ??= shutDown()) };
  } catch (error) {
    await shutDown();
    throw error;
  }
}
