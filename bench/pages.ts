import { addDays } from "@/lib/platform/calendar";
import { spellNumber } from "@/lib/platform/spell-count";
import { foldTally } from "@/lib/portfolio/domains/tally";
import { milliseconds, percentile, waitUntil } from "./measure";
import { fillCharges, fillPortal, fillRegistry, settleDatabase } from "./portfolio";
import { atMost, counted, peakMemory, type Result } from "./results";
import type { Rig, Site } from "./rig";
import { Web } from "./web";

const SAMPLES = 200;
const WARM_UP = 30;
const USERS = 50;
const CROWD_VISITS = 2_000;

interface Sample {
  id: string;
  name: string;
  searchName: string;
  expiresAt: Date;
  registeredAt: Date;
  customerId: string;
  customerName: string;
}

/** A path, and words that its answer must hold. */
type Visit = (sample: Sample) => [path: string, shows: string];

const sorts = { name: "searchName", expires: "expiresAt", registered: "registeredAt" } as const;
const cursorOf = (...place: unknown[]): string => Buffer.from(JSON.stringify(place)).toString("base64url");

const visits: Record<string, Visit> = {
  Home: () => ["/", "Renewals due"],
  ...Object.fromEntries(
    Object.entries(sorts).flatMap(([sort, field]): [string, Visit][] => [
      [`List by ${sort}, first page`, () => [`/domains?sort=${sort}`, "after="]],
      [`List by ${sort}, deep page`, (at) => [`/domains?sort=${sort}&after=${cursorOf(at[field], at.id)}`, "before="]],
    ]),
  ),
  Search: ({ name }) => [`/api/search?q=${name.slice(0, 8)}`, `"path":"/domains/${name.slice(0, 8)}`],
  "Domain page": ({ name, customerName }) => [`/domains/${name}`, customerName],
  "Customer page": ({ customerId, name }) => [`/customers/${customerId}`, name],
};

interface Shown {
  site: Site;
  web: Web;
  /** Spread over the whole portfolio, so that no page is read twice from a warm cache. */
  samples: Sample[];
}

async function show(rig: Rig, size: number): Promise<Shown> {
  const site = await rig.newSite();
  await fillPortal(site, size, "mixed");
  await fillCharges(site, addDays(new Date(), -30));
  await foldTally(site.portal);
  await settleDatabase(site);
  const samples = await site.portal.db.$queryRaw<Sample[]>`
    SELECT d.id, d.name, "searchName", "expiresAt", "registeredAt", "customerId", c.name AS "customerName"
    FROM "Domain" d JOIN "Customer" c ON c.id = "customerId" WHERE status = 'active' ORDER BY d.id LIMIT 5000`;
  return { site, web: await Web.start(rig, site), samples };
}

function timeVisit({ web, samples }: Shown, visit: Visit): Promise<number> {
  const sample = samples.shift() as Sample;
  samples.push(sample);
  return milliseconds(() => web.read(...visit(sample)));
}

async function compareSizes(rig: Rig, small: Shown, large: Shown, size: number): Promise<Result[]> {
  const results: Result[] = [];
  for (const [name, visit] of Object.entries(visits)) {
    const [few, many]: [number[], number[]] = [[], []];
    for (let turn = 0; turn < WARM_UP + Math.max(20, rig.size(SAMPLES)); turn += 1) {
      few.push(await timeVisit(small, visit));
      many.push(await timeVisit(large, visit));
    }
    const [ours, against] = [percentile(many.slice(WARM_UP), 0.95), percentile(few.slice(WARM_UP), 0.95)];
    const work = `${name}: p95 at ${spellNumber(size)} domains, against a hundredth`;
    results.push(atMost(1.5, { work, unit: "ms", ours, against }));
  }
  return results;
}

/** Each user opens one page after another, with no pause. */
async function crowd(shown: Shown, total: number): Promise<{ p95: number; errors: number }> {
  const [times, all] = [[] as number[], Object.values(visits)];
  let [made, errors] = [0, 0];
  const user = async (): Promise<void> => {
    while (made < total) {
      const took = await timeVisit(shown, all[made++ % all.length] as Visit).catch(() => void (errors += 1));
      if (took) times.push(took);
    }
  };
  await Promise.all(Array.from({ length: USERS }, user));
  return { p95: percentile(times, 0.95), errors };
}

async function compareCrowds(rig: Rig, shown: Shown): Promise<Result[]> {
  const { env, portal } = shown.site;
  const total = Math.max(USERS, rig.size(CROWD_VISITS));
  await fillRegistry(rig, 1, Math.max(20_000, rig.size(100_000)));
  const quiet = await crowd(shown, total);
  const sync = await rig.launch(["sync"], env);
  await waitUntil(() => portal.db.syncRun.findFirst({ where: { domains: { gt: 0 } } }));
  const busy = await crowd(shown, total);
  const { phase } = await portal.db.syncRun.findFirstOrThrow();
  if (!sync.running || phase !== "domains") throw new Error("The sync ended before the users did.");
  const work = `${USERS} users at once`;
  return [
    atMost(2, { work: `${work}: p95 during a sync, against none`, unit: "ms", ours: busy.p95, against: quiet.p95 }),
    counted(`${work}: errors`, quiet.errors + busy.errors, 0),
    peakMemory(`${work}: the web process’s memory`, shown.web.megabytes),
  ];
}

export async function benchPages(rig: Rig): Promise<Result[]> {
  const size = rig.size(1_000_000);
  const [small, large] = [await show(rig, rig.size(10_000)), await show(rig, size)];
  const bySize = await compareSizes(rig, small, large, size);
  await small.web.stop();
  return [...bySize, ...(await compareCrowds(rig, large))];
}
