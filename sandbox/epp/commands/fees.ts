import type { Draft, FeeAgreement, FeeCheck, Prices, ResponseExtensions } from "@/lib/registry/protocols/epp";
import { parseName } from "@/sandbox/engine/domains/names";
import { loadDomain } from "@/sandbox/engine/domains/store";
import { monthsBehind } from "@/sandbox/engine/lifecycle/extend-domain";
import { chooseTerm, isPremium, priceOf, rulesOf } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import { EppRefusal } from "@/sandbox/epp/results";
import { monthsOf, periodOf } from "./wire";

const CURRENCY = "NZD";
const MAX_COMMANDS = 10;

type Asked = FeeCheck["commands"][number];
type Quote = Draft<Prices["results"][number]>;
type Receipt = Draft<NonNullable<ResponseExtensions["fee"]>>;

const amountOf = (cents: number): string => (cents / 100).toFixed(2);

function requireOurCurrency(currency = CURRENCY): void {
  if (currency !== CURRENCY) throw new EppRefusal(2004, `The only currency is ${CURRENCY}`);
}

/** In whole cents, so that a fraction short is too little. */
export function agreedCents(agreement: FeeAgreement | undefined): number | undefined {
  if (!agreement) return undefined;
  requireOurCurrency(agreement.currency);
  const millionths = [...agreement.fees, ...agreement.credits].map(({ amount }) => Math.round(Number(amount) * 1e6));
  return Math.floor(millionths.reduce((sum, each) => sum + each, 0) / 1e4);
}

export const receipt = (command: Exclude<Receipt["command"], "delete">, cents: number): Receipt => ({
  command,
  currency: CURRENCY,
  fees: [{ amount: amountOf(cents) }],
});

export const refund = (cents: number): Receipt | undefined =>
  cents > 0 ? { command: "delete", currency: CURRENCY, credits: [{ amount: amountOf(-cents) }] } : undefined;

export async function quotePrices(tx: Scope, names: readonly string[], check: FeeCheck): Promise<Draft<Prices>> {
  requireOurCurrency(check.currency);
  if (check.commands.length > MAX_COMMANDS)
    throw new EppRefusal(2306, `A check prices at most ${MAX_COMMANDS} commands`);
  if (check.commands.some(({ phase, subphase }) => phase ?? subphase)) {
    throw new EppRefusal(2004, "The registry has no launch phases");
  }
  const results: Quote[] = [];
  for (const name of names) {
    try {
      results.push(await quote(tx, name, check.commands));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      results.push({ name, available: false, commands: check.commands, reason: error.message });
    }
  }
  return { currency: CURRENCY, results };
}

async function quote(tx: Scope, given: string, asked: readonly Asked[]): Promise<Quote> {
  const { name, zone } = parseName(tx, given);
  const standard = !isPremium(zone, name);
  const commands = [];
  for (const { command, customName, period } of asked) {
    const hasTerm = command === "create" || command === "renew" || command === "transfer";
    const months = hasTerm ? chooseTerm(rulesOf(tx, name).terms[command], monthsOf(period)) : 0;
    const cents = priceOf(zone, name, command === "restore" ? await monthsToRestore(tx, name) : months);
    const fees = [{ amount: amountOf(cents) }];
    commands.push({ command, customName, standard, period: months > 0 ? periodOf(months) : undefined, fees });
  }
  return { name: given, available: true, class: standard ? "standard" : "premium", commands };
}

async function monthsToRestore(tx: Scope, name: string): Promise<number> {
  const domain = await loadDomain(tx, name);
  return domain?.cancelledAt ? monthsBehind(tx, domain) : 0;
}
