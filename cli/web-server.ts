import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import next from "next";
import { CLIENT_ADDRESS_HEADER, findClientAddress } from "@/lib/platform/abuse/client-address";
import { readConfig } from "@/lib/platform/config";
import { createLog, logConsole } from "@/lib/platform/log";
import { keepHeapSmall, unchained } from "./heap";
import { refuseBadPath } from "./start/bad-path";
import { FORM_TOO_LARGE, isFormTooLarge } from "./start/form-limit";

const PATIENCE_MS = 10_000;
/** Longer than a proxy keeps an idle connection, so that it never sends on one that we are closing. */
const KEEP_ALIVE_MS = 95_000;
/** The URL counts towards this, and may hold 1,000 names with every macron escaped. */
const MAX_HEAD_BYTES = 512 * 1_024;

const { host, port, trustedProxies, publicUrl } = readConfig();
const dev = process.env.NODE_ENV === "development";
if (!dev) keepHeapSmall();
const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, maxHeaderSize: MAX_HEAD_BYTES });
let open = 0;

/** Lets requests in hand finish, since one may be waiting for the registry's answer to a write. */
function stop(): void {
  server.close();
  if (dev || open === 0) process.exit();
  setTimeout(() => process.exit(), PATIENCE_MS);
}

// The launcher stops us by hanging up, which also happens if it is killed. Ctrl-C reaches it as well as us.
process.on("disconnect", stop).on("SIGTERM", stop);
process.on("SIGINT", () => undefined).on("SIGHUP", () => undefined);
if (process.connected === false) stop();

if (!dev) {
  logConsole(createLog("web", readConfig().logLevel));
  // As Next.js's standalone server does: the settings of the build, with no need for next.config.js or a compiler.
  const built = readFileSync(join(process.env.NEXT_DIST_DIR || ".next", "required-server-files.json"), "utf8");
  process.env.__NEXT_PRIVATE_STANDALONE_CONFIG = JSON.stringify((JSON.parse(built) as { config: object }).config);
}

const app = next({ dev, dir: process.cwd(), hostname: host, port, httpServer: server });
await app.prepare();
globalThis.setImmediate = unchained(setImmediate);
const handle = app.getRequestHandler();

server.on("request", (request, response) => {
  open++;
  response.on("close", () => {
    if (--open === 0 && !server.listening) process.exit();
  });
  // Node discards the rest of a body only if none of it was read. Left there, it would hold up the caller's next request.
  response.on("finish", () => {
    if (!request.complete) request.removeAllListeners("readable").on("data", () => undefined);
  });
  const { headers, socket } = request;
  const forwardedFor = String(headers["x-forwarded-for"] ?? "");
  headers[CLIENT_ADDRESS_HEADER] = findClientAddress(socket.remoteAddress ?? "", forwardedFor, trustedProxies);
  // Not in next.config.js, whose headers are fixed by the build.
  if (publicUrl?.startsWith("https:")) response.setHeader("Strict-Transport-Security", "max-age=31536000");
  void isFormTooLarge(request).then(async (tooLarge) => {
    if (tooLarge) response.writeHead(413, { "Content-Type": "text/plain" }).end(FORM_TOO_LARGE);
    else if (!(await refuseBadPath(request, response))) await handle(request, response);
  });
});
await once(server.listen(port, host), "listening");
process.send?.("listening");
