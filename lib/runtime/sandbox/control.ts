import { readFile } from "node:fs/promises";
import { request } from "node:https";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { z } from "zod";
import type { Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";

const account = z.object({ id: z.number(), sign: z.string() });

const connections = z.object({
  srs: z.object({
    url: z.string(),
    certificate: z.string(),
    verify: z.string(),
    accounts: z.object({ registrar: account, registry: account }),
  }),
  epp: z.object({
    port: z.number(),
    certificate: z.string(),
    accounts: z.object({
      registrar: z.object({
        id: z.string(),
        password: z.string(),
        clientCertificate: z.string(),
        clientKey: z.string(),
      }),
    }),
    zones: z.array(z.string()),
  }),
  core: z.object({
    port: z.number(),
    verify: z.string(),
    accounts: z.object({ registrar: z.object({ id: z.string(), sign: z.string() }) }),
  }),
  mail: z.object({ url: z.string() }),
  control: z.object({ url: z.string(), token: z.string() }),
});

export type SandboxConnections = z.output<typeof connections>;

export async function isSandbox({ db }: { db: Transaction }): Promise<boolean> {
  return (await db.installation.findFirst({ select: { mode: true } }))?.mode === "sandbox";
}

/** What the sandbox wrote when it last began to listen. Every way to the sandbox starts here, so a live portal has none. */
export async function readSandboxConnections(platform: Platform): Promise<SandboxConnections> {
  if (!(await isSandbox(platform))) throw new Problem("This portal is live, and has no sandbox.");
  const text = await readFile(join(platform.config.dataDir, "sandbox", "connections.json"), "utf8");
  return connections.parse(JSON.parse(text));
}

/** Calls the sandbox's control API. */
export async function control(
  platform: Platform,
  method: "GET" | "POST" | "PUT",
  path: string,
  body?: object,
): Promise<unknown> {
  const { srs, control } = await readSandboxConnections(platform);
  const options = {
    method,
    ca: await readFile(srs.certificate),
    headers: { authorization: `Bearer ${control.token}`, "content-type": "application/json" },
    signal: AbortSignal.timeout(300_000),
  };
  return new Promise((resolve, reject) => {
    request(control.url.replace(/\/$/, "") + path, options, (response) => {
      json(response).then((answer) => {
        if ((response.statusCode ?? 500) < 300) resolve(answer);
        else reject(new Problem((answer as { message?: string }).message ?? "The sandbox refused that."));
      }, reject);
    })
      .on("error", (cause) => reject(new Problem("The sandbox is not answering. Start Rehita again.", { cause })))
      .end(body && JSON.stringify(body));
  });
}
