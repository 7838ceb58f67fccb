import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packageRoot } from "@/lib/platform/package-root";
import { withConnection } from "@/lib/platform/postgres/connect";
import { buildWeb } from "@/scripts/build.js";
import { databaseUrlOf, PortalProcess, testNode } from "@/testing/portal-process";
import { until } from "@/testing/until";
import chooseBrowser from "./find-browser";

/**
 * Makes the data folder that every test's portal is a copy of, unless REHITA_E2E_URL names a portal to use.
 * A folder that REHITA_E2E_SEED names is made once and kept, which saves a minute on each later run.
 */
export default async function setup() {
  await chooseBrowser();
  if (process.env.REHITA_E2E_URL) return;
  const kept = process.env.REHITA_E2E_SEED;
  if (kept && existsSync(kept)) return buildWeb();

  console.log("Building the portal and loading the sample data for the browser tests…");
  const scratch = mkdtempSync(join(tmpdir(), "rehita-e2e-"));
  const tearDown = () => rmSync(scratch, { recursive: true });
  // As `npm start` does it, the two side by side.
  const command = [...testNode, join(packageRoot(), "bin/rehita.js")];
  const portal = await PortalProcess.on(kept ?? join(scratch, "seed"), { command });
  try {
    await portal
      .start()
      .then(() => finishNight(portal))
      .finally(() => portal.dispose());
  } catch (error) {
    tearDown();
    throw error;
  }
  process.env.REHITA_E2E_SEED = portal.dataDir;
  return tearDown;
}

/** Or each copy would begin with a night's sync, fetch and backup of its own. */
function finishNight({ dataDir }: PortalProcess) {
  const unfinished = `
    SELECT FROM "SyncRun" WHERE "finishedAt" IS NULL UNION ALL
    SELECT FROM unnest($1::text[]) AS due (name) WHERE name NOT IN (
      SELECT name FROM "Routine" WHERE "ranFor" IS NOT NULL OR failure IS NOT NULL OR name <> ALL($2::text[]))`;
  // These run in a lane for each registry, and have a night only once every lane has had it.
  const nightly = ["nightly sync", "fetch the registry’s charges"];
  const due = [...nightly, "match charges", "daily backup"];
  return withConnection(databaseUrlOf(dataDir), (client) =>
    until(async () => (await client.query(unfinished, [due, nightly])).rowCount === 0, "the nightly routines", 300_000),
  );
}
