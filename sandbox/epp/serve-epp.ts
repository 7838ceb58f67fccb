import { X509Certificate } from "node:crypto";
import { createServer, type TLSSocket } from "node:tls";
import { encodeFrame, FrameError, FrameReader, frameText } from "@/lib/registry/protocols/epp";
import { accountNames } from "@/sandbox/setup/accounts";
import { eppAccounts, openEppAccounts } from "@/sandbox/setup/epp-accounts";
import { listen, stopperOf } from "@/sandbox/setup/https";
import type { Issuer } from "@/sandbox/setup/issuer";
import { type KeyFiles, readText } from "@/sandbox/setup/keys";
import { commandLimits } from "./limits";
import { openExampleZone } from "./mapping/example-zone";
import { EppRefusal, replyOf } from "./results";
import { type Outcome, Session, type SessionContext } from "./session";

interface EppServerOptions extends Omit<SessionContext, "loggedIn"> {
  keys: KeyFiles;
  issuer: Issuer;
}

export interface EppServer {
  port: number;
  /** Those that it served when it started. */
  zones: string[];
  stop(): void;
}

export async function serveEpp(
  { keys, issuer, ...options }: EppServerOptions,
  preferredPort: number,
): Promise<EppServer> {
  await options.engine.run(async (tx) => {
    await openEppAccounts(tx);
    await openExampleZone(tx);
  });
  const zones = await options.engine.run(async (tx) => tx.zones.filter(({ protocol }) => protocol === "epp"));

  const context: SessionContext = { ...options, loggedIn: new Map() };
  const clients = accountNames.map((name) => ({ name, pem: readText(keys.clients[name].certificate) }));
  const accountIds = new Map(
    clients.map(({ name, pem }) => [new X509Certificate(pem).fingerprint256, eppAccounts[name].id]),
  );
  const server = createServer({
    key: readText(keys.serverKey),
    cert: readText(keys.serverCertificate),
    ca: [issuer.certificate, ...clients.map(({ pem }) => pem)],
    requestCert: true,
    // The one version that InternetNZ lists.
    maxVersion: "TLSv1.2",
    noDelay: true,
  });
  const stop = stopperOf(server);
  server.on("secureConnection", (socket) => {
    // A broken connection also ends the loop that reads it.
    socket.on("error", () => undefined);
    const shown = socket.getPeerX509Certificate();
    const isIssued = shown?.verify(new X509Certificate(issuer.certificate).publicKey);
    const accountId = isIssued ? eppAccounts.registrar.id : accountIds.get(shown?.fingerprint256 ?? "");
    if (accountId === undefined) return void socket.destroy();
    converse(context, new Session(context, accountId), socket).catch((error: unknown) => {
      if (!socket.destroyed) options.log.error({ err: error }, "An EPP connection failed");
      socket.destroy();
    });
  });

  return { port: await listen(server, preferredPort), zones: zones.map(({ name }) => name), stop };
}

/** One command at a time, in the order in which they came. */
async function converse({ faults, limits }: SessionContext, session: Session, socket: TLSSocket): Promise<void> {
  socket.once("close", () => session.end()).on("timeout", () => socket.destroy());

  /** Whether the connection is still open afterwards. */
  async function deliver(pending: Promise<Outcome> | Outcome): Promise<boolean> {
    socket.setTimeout(0);
    const { xml, hangUp, faults: struck } = await pending;
    if (xml && struck?.delayReply) await faults.hold(socket, struck.delaySeconds);
    if (!xml || struck?.loseReply || socket.destroyed) {
      socket.destroy();
      return false;
    }
    socket.setTimeout(limits.idleTimeoutMs);
    // EPP has no signature to spoil, so the reply is cut short inside a frame that is whole.
    const frame = encodeFrame(struck?.badSignature ? xml.slice(0, xml.length / 2) : xml);
    // Awaited, so that a client that never reads is not answered into memory.
    await new Promise((resolve) => socket.write(frame, resolve));
    if (hangUp) socket.destroySoon();
    return !hangUp;
  }

  if (!(await deliver(session.greet()))) return;
  const reader = new FrameReader(commandLimits.bytes);
  try {
    for await (const chunk of socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      for (const frame of reader.push(chunk)) {
        if (!(await deliver(session.answer(frameText(frame))))) return;
      }
      // Throws for a bad length that came behind those frames.
      reader.push(Buffer.alloc(0));
    }
  } catch (error) {
    if (!(error instanceof FrameError)) throw error;
    await deliver(session.respond(replyOf(new EppRefusal(2500, error.message))));
  }
}
