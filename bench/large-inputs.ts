import { createWriteStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { NZ_TIME_ZONE } from "@/lib/platform/calendar";
import { monthOf, shiftMonth, startOfMonth } from "@/lib/platform/months";
import { spellNumber } from "@/lib/platform/spell-count";
import { type Cost, costOfCommand, requireCount, seconds } from "./measure";
import { fillCharges, fillPortal, settleDatabase } from "./portfolio";
import { atMost, peakMemory, type Result } from "./results";
import { type Rig, type Site, sql } from "./rig";
import { Web } from "./web";

/** Does the work at two sizes, each on a portal of its own. */
async function compareSizes(
  rig: Rig,
  [verb, noun]: [string, string],
  cost: (site: Site, size: number) => Promise<Cost>,
): Promise<Result[]> {
  const size = rig.size(1_000_000);
  const small = await cost(await rig.newSite(), rig.size(100_000));
  const large = await cost(await rig.newSite(), size);
  const work = `${verb} ${spellNumber(size)} ${noun}`;
  const memory = { unit: "MB", ours: large.megabytes, against: small.megabytes } as const;
  return [
    atMost(12, { work: `${work}, against a tenth as many`, unit: "s", ours: large.seconds, against: small.seconds }),
    atMost(1.5, { work: `${work}: memory, against a tenth as many`, ...memory }),
    peakMemory(`${work}: memory`, large.megabytes),
  ];
}

export function benchReconciliation(rig: Rig): Promise<Result[]> {
  const month = shiftMonth(monthOf(new Date(), NZ_TIME_ZONE), -1);
  return compareSizes(rig, ["Reconciling", "lines"], async (site, size) => {
    const { env, connectionId, portal } = site;
    await fillPortal(site, size, "active");
    await fillCharges(site, startOfMonth(month, NZ_TIME_ZONE));
    const price = await portal.db.wholesalePrice.findFirstOrThrow();
    await sql(
      env.DATABASE_URL,
      `INSERT INTO "RegistryLine" (id, "connectionId", source, "domainName", day, cents, occurrence, kind, at,
         "termMonths", "periodStart", "periodEnd", "seenAt")
       SELECT gen_random_uuid(), $1, 'fetched', "causeId", to_char("chargedAt" AT TIME ZONE $2, 'YYYY-MM-DD'), $3, 1,
         'renewal', "chargedAt", 12, "periodStart", "periodEnd", now()
       FROM "Charge"`,
      [connectionId, NZ_TIME_ZONE, (price.cents * 12) / price.termMonths],
    );
    const now = new Date();
    await portal.db.registryLedger.create({ data: { connectionId, fetchedAt: now, knownUntil: now } });
    await settleDatabase(site);
    const cost = await costOfCommand(env, "reconcile", `--month=${month}`, "--no-fetch");
    requireCount("matched lines", await portal.db.match.count({ where: { side: "registry", step: "margin" } }), size);
    return cost;
  });
}

function* customerRows(size: number): Generator<string> {
  yield "Name,Email,Phone,Address,City,Postcode,Country\n";
  for (let n = 0; n < size; n += 1) {
    // In no order, as a real file is.
    const word = ((n * 7_654_321) % 12_960_000).toString(36);
    yield `Aroha ${word},${word}@example.org,09 555 0100,1 Example Road,Nelson,7010,NZ\n`;
  }
}

export function benchImport(rig: Rig): Promise<Result[]> {
  return compareSizes(rig, ["Importing", "customers"], async ({ env, portal }, size) => {
    const file = join(rig.folder, `${size}.csv`);
    await pipeline(customerRows(size), createWriteStream(file));
    const cost = await costOfCommand(env, "import", "customers", file);
    requireCount("customers", await portal.db.customer.count(), size);
    return cost;
  });
}

export function benchExport(rig: Rig): Promise<Result[]> {
  return compareSizes(rig, ["Exporting", "domains"], async (site, size) => {
    await fillPortal(site, size, "active");
    await settleDatabase(site);
    const web = await Web.start(rig, site);
    let lines = 0;
    const took = await seconds(async () => {
      const { body } = await web.open("/api/exports/domains");
      for await (const bytes of body as unknown as AsyncIterable<Uint8Array>) {
        for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines += 1;
      }
    });
    requireCount("rows", lines - 1, size);
    const { megabytes } = web;
    await web.stop();
    return { seconds: took, megabytes };
  });
}
