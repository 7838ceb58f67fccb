import { createServer, type Socket } from "node:net";
import type { Log } from "@/lib/platform/log";
import type { RateLimit } from "@/sandbox/control/rate-limit";
import type { Engine } from "@/sandbox/engine/engine";
import { listen, stopperOf } from "@/sandbox/setup/https";
import { answerQuery } from "./answer-query";

const MAX_QUERY_BYTES = 1024;
const MAX_CONNECTIONS = 200;
const IDLE_MS = 30_000;
const MINUTE_MS = 60_000;

interface WhoisOptions {
  engine: Engine;
  /** Its switch turns this server's limit off too. */
  rateLimit: RateLimit;
  realTime: () => Date;
  log: Log;
}

export interface WhoisServer {
  port: number;
  stop(): void;
}

/** RFC 3912: one line in, the answer out, and the connection closed. */
export async function serveWhois(options: WhoisOptions, preferredPort: number): Promise<WhoisServer> {
  const { engine, rateLimit, realTime, log } = options;
  const admitted = new Map<string, number[]>();

  function admit(address: string, perMinute: number): boolean {
    if (!rateLimit.enabled) return true;
    const now = realTime().getTime();
    const recent = (admitted.get(address) ?? []).filter((time) => Math.abs(now - time) < MINUTE_MS);
    const allowed = recent.length < perMinute;
    admitted.set(address, allowed ? [...recent, now] : recent);
    return allowed;
  }

  // Half open, because a client may close its side as soon as it has asked.
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    const address = socket.remoteAddress;
    socket.on("error", () => undefined);
    socket.setTimeout(IDLE_MS, () => socket.destroy());
    if (!address) return void socket.destroy();
    readLine(socket, (line) => {
      engine
        .run((tx) => answerQuery(tx, { line, address, admit: (perMinute) => admit(address, perMinute) }))
        .then(
          (reply) => socket.end(reply),
          (error: unknown) => {
            if (!socket.destroyed) log.error({ err: error }, "A WHOIS query failed");
            socket.destroy();
          },
        );
    });
  });
  server.maxConnections = MAX_CONNECTIONS;

  const stop = stopperOf(server);
  return { port: await listen(server, preferredPort), stop };
}

/** Gives the first line once, or what there is of it at the limit or at the end. Anything later is dropped. */
function readLine(socket: Socket, onLine: (line: string) => void): void {
  let received = Buffer.alloc(0);
  function finish(): void {
    socket.off("data", onData).off("end", finish).resume();
    if (received.length === 0) socket.end();
    else onLine(received.subarray(0, MAX_QUERY_BYTES).toString().replace(/\n.*/s, ""));
  }
  function onData(chunk: Buffer): void {
    received = Buffer.concat([received, chunk]);
    if (received.includes("\n") || received.length >= MAX_QUERY_BYTES) finish();
  }
  socket.on("data", onData).on("end", finish);
}
