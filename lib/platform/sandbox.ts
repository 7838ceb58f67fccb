import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import type { Transaction } from "./database";
import type { Platform } from "./platform";
import { Problem } from "./problem";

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

export async function isSandbox({ db }: { db: Transaction }): Promise<boolean> {
  return (await db.installation.findFirst({ select: { mode: true } }))?.mode === "sandbox";
}

export type SandboxConnections = z.output<typeof connections>;

/** What the sandbox wrote when it last began to listen. Every way to the sandbox starts here, so a live portal has none. */
export async function readSandboxConnections(platform: Platform): Promise<SandboxConnections> {
  if (!(await isSandbox(platform))) throw new Problem("This portal is live, and has no sandbox.");
  const text = await readFile(join(platform.config.dataDir, "sandbox", "connections.json"), "utf8");
  return connections.parse(JSON.parse(text));
}
