import { damageTo } from "@/lib/platform/files/cells";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import { handlesNamedBy } from "@/lib/portfolio/handles/cache-handles";
import { explainWrongCode, faultInCode, transferCode } from "@/lib/portfolio/transfers/transfer-code";
import type { DomainRecord, HandleRecord, NameStatus } from "@/lib/registry/model";
import { describeTerm } from "@/lib/registry/names/terms";
import type { Portal } from "@/lib/registry/operations/portal";
import { servedZones } from "@/lib/registry/zones/served-zones";
import type { BatchRow } from "./batch";
import { isComplete } from "./read-customer";

export interface Answers {
  /** Real time. */
  askedAt: Date;
  ours: Map<string, { connectionId: string; record: DomainRecord }>;
  others: Map<string, NameStatus>;
  /** Why a row's UDAI cannot be used, by the row's line. It never holds the UDAI. */
  badCodes: Map<number, string>;
  /** Names with another registrar in a zone that has no codes. */
  codeless: Set<string>;
  /** What moving a name will cost, where it is not free. */
  costs: Map<string, string>;
  /** The handles of our domains that the cache lacks, by connection. Only a run asks for them. */
  handles: Map<string, HandleRecord[]>;
}

/** Asks, in batches, about names that the cache does not hold. It notes a Whois registrant in the row's values. */
export async function askRegistries(portal: Portal, rows: BatchRow[], withHandles: boolean): Promise<Answers> {
  const { db, clock, registries, secrets } = portal;
  const answers: Answers = {
    askedAt: clock.real(),
    ours: new Map(),
    others: new Map(),
    badCodes: new Map(),
    codeless: new Set(),
    costs: new Map(),
    handles: new Map(),
  };
  for (const { connectionId, policy } of await servedZones(db)) {
    const names = rows.flatMap(({ name }) => (name?.endsWith(`.${policy.zone}`) ? name : []));
    if (names.length === 0) continue;
    const registry = await registries.get(connectionId);
    const records = await registry.readDomains(names);
    for (const [name, record] of records) answers.ours.set(name, { connectionId, record });
    const rest = names.filter((name) => !records.has(name));
    for (const status of rest.length > 0 ? await registry.checkNames(rest) : [])
      answers.others.set(status.name, status);
    if (!hasCodes(policy.transferCode)) for (const name of rest) answers.codeless.add(name);

    for (const { name, line, sealedUdai, values } of rows) {
      if (!name || !sealedUdai || !rest.includes(name) || answers.codeless.has(name)) continue;
      if (!["active", "cancelled"].includes(answers.others.get(name)?.status ?? "")) continue;
      const typed = secrets.open(sealedUdai);
      const code = transferCode.safeParse(typed);
      const { label } = policy.transferCode;
      const { addsMonths } = policy.transfers;
      if (addsMonths > 0)
        answers.costs.set(name, `The transfer adds ${describeTerm(addsMonths)}, which its customer is charged for.`);
      const fault = code.success ? faultInCode(code.data, policy.transferCode) : code.error.issues[0]?.message;
      if (!code.success || fault) {
        const damage = !typed.includes("?") && damageTo(typed);
        answers.badCodes.set(line, damage ? `The ${label} ${damage}` : (fault ?? ""));
      } else if (answers.others.get(name)?.status === "cancelled" && !policy.can.transferCancelled) {
        answers.badCodes.set(line, "It is cancelled, and cannot move until its registrar restores it.");
      } else if (policy.can.showOthersContacts && !values.holder && !values.reference && !isComplete(values)) {
        // Its customer may have to come from the Whois, which we use only for a domain that can really be moved.
        if (policy.transferCode.checkable && !(await registry.checkTransferCode(name, code.data))) {
          answers.badCodes.set(line, explainWrongCode(policy));
        } else values.holder = (await registry.whois(name))?.contacts.registrant;
      }
    }

    if (!withHandles) continue;
    const used = [...handlesNamedBy([...records.values()])];
    const cached = await db.handle.findMany({
      where: { connectionId, handleId: { in: used } },
      select: { handleId: true },
    });
    const missing = used.filter((id) => !cached.some(({ handleId }) => handleId === id));
    const handles = missing.length > 0 ? [...(await registry.readHandles(missing)).values()] : [];
    answers.handles.set(connectionId, [...(answers.handles.get(connectionId) ?? []), ...handles]);
  }
  return answers;
}
