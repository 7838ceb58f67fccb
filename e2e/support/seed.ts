import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "@/lib/platform/package-root";
import { withConnection } from "@/lib/platform/postgres/connect";
import { buildWeb } from "@/scripts/build.js";
import { databaseUrlOf, PortalProcess, testNode } from "@/testing/portal-process";
import { until } from "@/testing/until";

/** Builds the portal, and makes the data folder with the sample year that each test's portal is a copy of. */
export async function ensureSeed(folder: string): Promise<void> {
  if (existsSync(folder)) return buildWeb();
  console.log("Building the portal and loading the sample data for the browser tests…");
  // Made aside, so that no later run takes half a folder for a whole one.
  const draft = `${folder}-${process.pid}`;
  // As `npm start` does it, the two side by side.
  const portal = await PortalProcess.on(draft, { command: [...testNode, join(packageRoot(), "bin/rehita.js")] });
  try {
    await portal
      .start()
      .then(() => finishNight(portal))
      .finally(() => portal.dispose());
    renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** Or each copy would begin with a night's sync, fetch and backup of its own. */
function finishNight({ dataDir }: PortalProcess) {
  const unfinished = `
    SELECT FROM "Job" WHERE kind = 'sync' AND state = 'running' UNION ALL
    SELECT FROM unnest($1::text[]) AS due (name) WHERE name NOT IN (
      SELECT name FROM "Routine" WHERE "ranFor" IS NOT NULL OR failure IS NOT NULL OR name <> ALL($2::text[]))`;
  // These run in a lane for each registry, and have a night only once every lane has had it.
  const nightly = ["nightly sync", "fetch the registry’s charges"];
  const due = [...nightly, "match charges", "daily backup"];
  return withConnection(databaseUrlOf(dataDir), (client) =>
    until(async () => (await client.query(unfinished, [due, nightly])).rowCount === 0, "the nightly routines", 300_000),
  );
}
