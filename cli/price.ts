import { type Command, InvalidArgumentError } from "commander";
import { readPriceList } from "@/lib/accounts/billing/prices";
import { setPrice } from "@/lib/accounts/billing/set-price";
import { startOfNzDate } from "@/lib/platform/calendar";
import { formatCents, readDollars } from "@/lib/platform/money";
import { describeTerm } from "@/lib/registry/names/terms";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { commandActor } from "./command-actor";
import { withPortal } from "./with-portal";

export function addPriceCommands(program: Command): void {
  const price = program.command("price").description("see and set retail prices");
  price.command("list").description("show today's price for each term that is offered").action(listPrices);
  price
    .command("set")
    .description("set the price of a term")
    .argument("<dollars>", "the price without GST, such as 39.95", parseDollars)
    .requiredOption("--zone <zone>", "such as nz")
    .requiredOption("--months <count>", "the term", parseMonths)
    .option("--from <date>", "the New Zealand date on which it starts, as YYYY-MM-DD (default: now)", parseDate)
    .action(async (cents: number, { zone, months, from }: { zone: string; months: number; from?: Date }) => {
      await withPortal((portal) => setPrice(portal, commandActor, { zone, termMonths: months, cents, from }));
      console.log(`${describeTerm(months)} of .${zone} costs ${formatCents(cents)} plus GST.`);
    });
}

async function listPrices(): Promise<void> {
  await withPortal(async ({ db, clock }) => {
    for (const { policy } of await servedZones(db)) {
      const priceOf = await readPriceList(db, policy.zone, await clock.now());
      for (const months of policy.terms.offeredMonths) {
        const price = priceOf(months);
        const amounts = price
          ? `${formatCents(price.netCents)} (${formatCents(price.totalCents)} with GST)`
          : "no price";
        console.log(`.${policy.zone}  ${describeTerm(months).padEnd(9)} ${amounts}`);
      }
    }
  });
}

function parseDollars(typed: string): number {
  const cents = readDollars(typed);
  if (cents !== undefined && cents >= 0 && cents <= 10_000_000) return cents;
  throw new InvalidArgumentError("It must be dollars and cents, from 0 to 100000.");
}

function parseMonths(count: string): number {
  if (/^\d{1,3}$/.test(count) && Number(count) >= 1 && Number(count) <= 120) return Number(count);
  throw new InvalidArgumentError("It must be a whole number, from 1 to 120.");
}

function parseDate(date: string): Date {
  try {
    return startOfNzDate(date);
  } catch {
    throw new InvalidArgumentError("It must be a date, as YYYY-MM-DD.");
  }
}
