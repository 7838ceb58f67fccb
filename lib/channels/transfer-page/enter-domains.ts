import { awaitPublicShare } from "@/lib/platform/abuse/public-share";
import { portalActor } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import { checkTransfer } from "@/lib/portfolio/transfers/check-transfer";
import { readCode } from "@/lib/portfolio/transfers/transfer-code";
import { holderName as nameHolder } from "@/lib/registry/contacts/holder";
import { hostIn, namesIn } from "@/lib/registry/names/domain-name";
import { requireName, type ServedName, typedName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { LOOK_UP_SECONDS, unlessSlow } from "@/lib/registry/patience";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { spendUdaiCheck } from "./allowances";
import { type Fields, MAX_DOMAINS, type Pair, type Stage, type Typed } from "./draft";
import { findRepeat } from "./find-repeat";
import { bareOffer, makeOffer } from "./make-offer";

type Passed = Typed["passed"][number];

const blank: Pair = { name: "", udai: "" };

/** A list of names in one box becomes a row for each, and so does a list of as many codes beside it. */
function spread({ name, udai }: Pair): Pair[] {
  const names = namesIn(name);
  const codes = udai.trim().split(/\s*[,;]\s+|\s+/);
  const isPaired = names.length > 1 && codes.length === names.length;
  return names.map((each, at) => ({ name: each, udai: (isPaired ? codes : [udai])[at] ?? "" }));
}

function readRows(form: Fields): Pair[] {
  return Array.from({ length: MAX_DOMAINS }, (_, row) => [form[`name.${row}`], form[`udai.${row}`]])
    .filter(([name]) => name !== undefined)
    .map(([name = "", udai = ""]) => ({ name, udai }));
}

const isEditing = (form: Fields): boolean => form.add !== undefined || form.remove !== undefined;

/** The rows that the first form leaves. */
function readPairs(form: Fields): Pair[] {
  const rows = form.add === undefined ? readRows(form) : [...readRows(form), blank].slice(0, MAX_DOMAINS);
  const kept = rows.filter(({ name, udai }, row) =>
    isEditing(form) ? String(row) !== form.remove : (name + udai).trim(),
  );
  const pairs = kept.flatMap(spread);
  if (kept.length === 0) return [blank];
  return pairs.length > MAX_DOMAINS ? kept : pairs;
}

/** Whether the first form would take away the offers that later steps may be showing. */
export function changesOffers({ offers, pairs }: Typed, form: Fields): boolean {
  return offers.length > 0 && (isEditing(form) || JSON.stringify(readPairs(form)) !== JSON.stringify(pairs));
}

export function sharesDomain({ pairs }: Typed, form: Fields): boolean {
  const names = new Set(pairs.map(({ name }) => hostIn(name)));
  return readPairs(form).some(({ name }) => names.has(hostIn(name)));
}

async function check(portal: Portal, address: string, served: ServedName, udai: string): Promise<Passed> {
  const { name, connectionId, policy } = served;
  const giveBack = await spendUdaiCheck(portal, address, name);
  try {
    const repeat = await findRepeat({ platform: portal, tx: portal.db }, { name, udai });
    let passed: Passed = { offer: bareOffer(served, udai), holder: {} };
    if (!repeat) {
      await awaitPublicShare(portal, connectionId, 2);
      const checked = await unlessSlow(
        checkTransfer(portal, portalActor, { name, udai, sourceAddress: address }),
        LOOK_UP_SECONDS,
      );
      if (checked.quote?.premiumCents) {
        throw new Problem(`${served.unicodeName} has a price of its own. Write to us, and we will move it for you.`, {
          field: "name",
        });
      }
      passed = await makeOffer(portal, served, udai, checked);
    }
    // A code that could not be checked may yet be a guess.
    if (policy.transferCode.checkable || repeat) await giveBack();
    return passed;
  } catch (error) {
    // A Problem at a field is the registry's verdict. Anything else is no fault of the visitor's.
    if (!(error instanceof Problem && error.field)) await giveBack();
    if (!isRegistryUnavailable(error)) throw error;
    throw new Problem("We cannot reach the registry to check this. Try again in a few minutes.");
  }
}

async function readPair(portal: Portal, pair: Pair, errors: Fields, row: number): Promise<Ready | undefined> {
  async function at<Value>(field: string, read: () => Value | Promise<Value>): Promise<Value | undefined> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      errors[`${field}.${row}`] = error.message;
      return undefined;
    }
  }
  const served = await at("name", async () => {
    const name = typedName.safeParse(pair.name);
    if (!name.success) throw new Problem(name.error.issues[0]?.message ?? "Enter a domain name.");
    const read = await requireName(portal.db, name.data);
    // Only a code shows that the visitor has any right to the name.
    if (hasCodes(read.policy.transferCode)) return read;
    throw new Problem(
      `A .${read.policy.zone} name cannot be moved from this page. Write to us, and we will move it for you.`,
    );
  });
  const policy = (served ?? (await servedZones(portal.db))[0])?.policy;
  const udai = policy && (await at("udai", () => readCode(pair.udai, policy.transferCode)));
  return served && udai ? { served, udai } : undefined;
}

interface Ready {
  served: ServedName;
  udai: string;
}

async function checkPairs(portal: Portal, address: string, typed: Typed): Promise<Fields> {
  const errors: Fields = {};
  const known = typed.passed;
  const names = new Set<string>();
  typed.passed = [];
  for (const [row, pair] of typed.pairs.entries()) {
    const ready = await readPair(portal, pair, errors, row);
    if (!ready) continue;
    const { served, udai } = ready;
    try {
      if (names.has(served.name)) throw new Problem(`${served.unicodeName} is here twice.`, { field: "name" });
      names.add(served.name);
      const before = known.find(({ offer }) => !offer.repeat && offer.name === served.name && offer.udai === udai);
      if (before) typed.passed.push(before);
      else if (!errors[""]) typed.passed.push(await check(portal, address, served, udai));
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      const field = error.code === "too-many-requests" ? "udai" : error.field;
      errors[field ? `${field}.${row}` : ""] = error.message;
    }
  }
  return errors;
}

/** What has been typed or chosen, less the choices of domains that have gone, and a holder who came with one of them. */
function keptDetails({ passed, details, detailsTouched, holderFrom }: Typed): Fields {
  if (!detailsTouched) return {};
  const names = new Set(passed.map(({ offer }) => offer.name));
  const holderLeft =
    holderFrom !== undefined &&
    holderFrom.name === details.name &&
    !names.has(holderFrom.domain) &&
    !passed.some(({ holder }) => holder.name === holderFrom.name);
  const kept = Object.entries(details).filter(([field]) => {
    const [, choice, name = ""] = /^(privacy|restore|renew|keepHolder)\.(.+)/.exec(field) ?? [];
    return (!choice || names.has(name)) && !(holderLeft && (!choice || choice === "keepHolder"));
  });
  return Object.fromEntries(kept);
}

/** Starts each new domain's choices from what it has now, and keeps whatever has been typed or chosen already. */
function fillDetails(typed: Typed): Pick<Typed, "details" | "holderFrom"> {
  const { passed } = typed;
  const details = keptDetails(typed);
  const source = details.name ? undefined : passed.find((each) => each.holder.name);
  const filled: Fields = { "address.country": "New Zealand", ...details, ...source?.holder };
  const typedHolder = nameHolder({ name: filled.name ?? "", organisation: filled.organisation });
  for (const { offer } of passed) {
    const { name, privacy, holderName, holderHidden, restoration } = offer;
    filled[`privacy.${name}`] ??= privacy ? "on" : "";
    filled[`restore.${name}`] ??= restoration?.cents === 0 ? "on" : "";
    // One form must not hand somebody else's domain to the first holder unasked.
    if (holderName && holderName !== typedHolder) filled[`keepHolder.${name}`] ??= "on";
    if (holderHidden) filled[`keepHolder.${name}`] ??= "";
  }
  const holderFrom = source ? { domain: source.offer.name, name: filled.name ?? "" } : typed.holderFrom;
  return { details: filled, holderFrom };
}

/** The first form: it adds or removes a row, or checks every pair. */
export async function enterDomains(portal: Portal, address: string, typed: Typed, form: Fields): Promise<Stage> {
  const before = JSON.stringify(typed.offers);
  typed.pairs = readPairs(form);
  typed.offers = [];
  if (isEditing(form)) return "domains";

  const fields = await checkPairs(portal, address, typed);
  if (Object.keys(fields).length > 0) {
    typed.errors = { stage: "domains", fields };
    return "domains";
  }
  typed.offers = typed.passed.map(({ offer }) => offer);
  Object.assign(typed, fillDetails(typed));
  if (JSON.stringify(typed.offers) !== before) typed.detailsConfirmed = false;
  return "details";
}
