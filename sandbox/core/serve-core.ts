import { createServer } from "node:net";
import { PassThrough } from "node:stream";
import type { Pool } from "pg";
import * as core from "@/lib/registry/protocols/core";
import { byAccount } from "@/sandbox/setup/accounts";
import type { Connections } from "@/sandbox/setup/connections";
import { listen, LOOPBACK, stopperOf } from "@/sandbox/setup/https";
import { type KeyFiles, readText } from "@/sandbox/setup/keys";
import { coreAccounts, openCoreAccounts } from "./accounts";
import { answerMessage, type Service } from "./answer-message";
import { postingTo, postNotifications, REGISTRY_ADDRESS } from "./post";

const POST_EVERY_MS = 1_000;
/** Past this many of one connection's requests, it is not read until some are answered. */
const MAX_IN_HAND = 200;

interface CoreOptions extends Omit<Service, "signingKey"> {
  pool: Pool;
  keys: KeyFiles["core"];
  /** The sandbox's own mail server. */
  mailboxUrl: string;
  /** Of the last start. */
  previous: Connections["core"] | undefined;
}

export interface CoreServer {
  connection: Connections["core"];
  stop(): Promise<void>;
}

export async function serveCore({ pool, keys, mailboxUrl, previous, ...rest }: CoreOptions): Promise<CoreServer> {
  const service = { ...rest, signingKey: await core.readSigningKey(readText(keys.registry.privateKey)) };
  const { engine, faults, log } = service;
  await engine.run((tx) =>
    openCoreAccounts(
      tx,
      byAccount((name) => readText(keys[name].publicKey)),
    ),
  );

  const working = new Set<Promise<void>>();
  function track(work: Promise<void>): Promise<void> {
    const tracked = work.catch((err: unknown) => log.debug({ err }, "A CORE message was not delivered"));
    working.add(tracked);
    return tracked.finally(() => working.delete(tracked));
  }

  // A script may send its requests and shut its side, and still wait for the replies.
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    const splitter = new core.MessageSplitter();
    const sender = {
      stream: socket,
      send: (text: string) => void socket.write(text, "latin1"),
      cut: () => socket.destroy(),
    };
    let inHand = 0;
    const settle = (): void => {
      if (inHand === 0 && socket.readableEnded) socket.end();
      else if (inHand < MAX_IN_HAND) socket.resume();
    };
    socket.on("error", () => undefined).on("end", settle);
    socket.on("data", (bytes: Buffer) => {
      try {
        for (const text of splitter.push(bytes)) {
          if (++inHand >= MAX_IN_HAND) socket.pause();
          void track(answerMessage(service, text, sender)).then(() => {
            inHand--;
            settle();
          });
        }
      } catch (err) {
        log.debug({ err }, "A CORE connection sent something that is not a message");
        socket.destroy();
      }
    });
  });
  const stopServer = stopperOf(server);

  // Held mail is let go when this closes.
  const lifetime = new PassThrough();
  function takeMail(text: string): void {
    const { headers } = core.readMessage(text);
    const field = headers.get("reply-to") ?? headers.get("from") ?? "";
    const to = /<([^<>]*)>/.exec(field)?.[1] ?? field;
    if (!core.isMailAddress(to)) throw new core.InvalidMessageError("The mail has no address to reply to.");
    const send = (message: string, known: boolean): Promise<void> =>
      core.mailMessage(postingTo(to, mailboxUrl, known), message);
    void track(answerMessage(service, text, { stream: lifetime, send, cut: () => undefined }));
  }
  const mail = await core
    .receiveMail({ host: LOOPBACK, port: previous?.mail.port ?? 0 }, takeMail)
    .catch(() => core.receiveMail({ host: LOOPBACK, port: 0 }, takeMail));
  const port = await listen(server, previous?.port ?? 0);

  // Asked past the engine, so that an idle sandbox runs no job because of it.
  const posting = new Set<number>();
  async function post(): Promise<void> {
    if (faults.current.down) return;
    const ids = Object.values(coreAccounts).map(({ id }) => id);
    const sql = "SELECT DISTINCT recipient_id AS id FROM messages WHERE recipient_id = ANY ($1) AND NOT acknowledged";
    for (const { id } of (await pool.query<{ id: number }>(sql, [ids])).rows) {
      if (posting.has(id) || lifetime.destroyed) continue;
      posting.add(id);
      void track(postNotifications(service, id, mailboxUrl)).then(() => posting.delete(id));
    }
  }
  const timer = setInterval(() => void track(post()), POST_EVERY_MS).unref();

  return {
    connection: {
      port,
      verify: keys.registry.publicKey,
      accounts: byAccount((name) => ({ id: coreAccounts[name].clientId, sign: keys[name].privateKey })),
      mail: { port: mail.port, address: REGISTRY_ADDRESS },
    },
    async stop() {
      clearInterval(timer);
      lifetime.destroy();
      stopServer();
      await mail.close();
      await Promise.all(working);
    },
  };
}
