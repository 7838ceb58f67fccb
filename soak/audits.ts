import { commandActor } from "@/cli/command-actor";
import { readConfig } from "@/lib/platform/config";
import { bufferSource } from "@/lib/platform/files/file-source";
import { storeUpload } from "@/lib/platform/files/uploads";
import { createLog } from "@/lib/platform/log";
import { monthOf } from "@/lib/platform/months";
import type { Bridge } from "@/lib/reconciliation/matching/read-bridge";
import { importStatement, inspectStatement, statementInput } from "@/lib/reconciliation/statements/import-statement";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import type { Records } from "./records";
import { rehita, type Rig } from "./rig";

interface Synced {
  results: { differences: { subject: string; kind: string; changes: object[] }[] }[];
}

interface Reconciled {
  results: (Omit<Bridge, "exceptions"> & { connection: string; exceptions: { unicodeName: string; kind: string }[] })[];
}

/** The portal's own comparison, which covers every field of each domain and handle. */
export async function findDifferences({ env }: Rig): Promise<string[]> {
  const { results } = JSON.parse(await rehita(env, "sync", "--report-only", "--json")) as Synced;
  return results
    .flatMap(({ differences }) => differences)
    .map(({ subject, kind, changes }) => `${subject}: ${kind} ${JSON.stringify(changes)}`);
}

/** A run may cross a month's end, which comes at another moment for each registry. */
export function monthsSince(began: Date): string[] {
  return [
    ...new Set([began, new Date()].flatMap((at) => ["UTC", "Pacific/Auckland"].map((zone) => monthOf(at, zone)))),
  ];
}

/** EPP has no ledger to fetch, so its statement is imported, as billing staff would. */
export async function importEppStatement({ env, registry }: Rig): Promise<void> {
  const { content } = await registry.control<{ content: string }>("POST", "/epp/statement", {});
  const portal = openPortal({
    config: readConfig(env),
    databaseUrl: env.DATABASE_URL,
    log: createLog("soak", "error"),
  });
  try {
    const { id: connectionId } = await portal.db.connection.findFirstOrThrow({ where: { protocol: "epp" } });
    const { name, read } = bufferSource("statement.csv", Buffer.from(content));
    const given = { connectionId, uploadId: (await storeUpload(portal, commandActor, { name, body: read() })).id };
    const { choices } = await inspectStatement(portal, commandActor, given);
    await importStatement(portal, commandActor, statementInput.parse({ ...given, ...choices, gst: "without" }));
  } finally {
    await closePortal(portal);
  }
}

/** Whatever keeps the reconciliation from being clean, and from covering all that the registry billed. */
export async function findExceptions({ env }: Rig, months: string[], { billed }: Records): Promise<string[]> {
  const results: Reconciled["results"] = [];
  for (const month of months) {
    results.push(...(JSON.parse(await rehita(env, "reconcile", `--month=${month}`, "--json")) as Reconciled).results);
  }
  const found = results.flatMap(({ connection, exceptions, steps, isBehind }) => [
    ...exceptions.map(({ unicodeName, kind }) => `${unicodeName}: ${kind}`),
    ...steps
      .filter(({ step }) => step === "awaited")
      .map(({ cases }) => `${connection}: ${cases} are too new to judge`),
    ...(isBehind ? [`${connection}: some lines have not been matched`] : []),
  ]);
  const covered = results.reduce((sum, { registryCents }) => sum + registryCents, 0);
  const owed = billed.reduce((sum, { cents }) => sum + cents, 0);
  return covered === owed ? found : [...found, `It covers ${covered} cents, and the registry billed ${owed}.`];
}
