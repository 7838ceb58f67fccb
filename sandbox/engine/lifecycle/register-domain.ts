import { blankDomain } from "@/sandbox/engine/domains/create-domain";
import { type ParsedName, parseName, requireMayHold } from "@/sandbox/engine/domains/names";
import { loadDomain, saveDomains } from "@/sandbox/engine/domains/store";
import { withNewCode } from "@/sandbox/engine/domains/transfer-codes";
import type { Actor, Domain } from "@/sandbox/engine/model";
import { nextSerial } from "@/sandbox/engine/objects/store";
import { chooseTerm, matches, requireAgreedPrice, rulesOf } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import { applyEdit, type DomainEdit } from "./edit-domain";
import { chargeTerm } from "./term-charges";

interface Registration extends DomainEdit {
  name: string;
  months?: number;
  agreedCents?: number;
}

/** Refuses a name that could not be registered now, whoever asked. */
export async function requireAvailable(tx: Scope, given: string): Promise<ParsedName> {
  const parsed = parseName(tx, given);
  const { name } = parsed;
  const [label = ""] = name.split(".");
  const { min, max, pattern } = rulesOf(tx, name).label;
  if (await loadDomain(tx, name)) throw new Refusal("name-taken", { value: name });
  if (parsed.prohibited) throw new Refusal("name-prohibited", { value: name });
  if (label.length < min || label.length > max || (pattern && !matches(pattern, label))) {
    throw new Refusal("label-not-allowed", { value: name });
  }
  return parsed;
}

export async function registerDomain(tx: Scope, actor: Actor, input: Registration): Promise<Domain> {
  const parsed = await requireAvailable(tx, input.name);
  const { name, zone } = parsed;
  requireMayHold(actor.registrar, parsed);
  const months = chooseTerm(rulesOf(tx, name).terms.create, input.months);
  requireAgreedPrice(zone, name, months, input.agreedCents);

  const origin = { serial: await nextSerial(tx), creatorId: actor.registrar.id };
  const domain = await applyEdit(
    tx,
    withNewCode(tx, { ...blankDomain(tx, actor, name, months), origin }).domain,
    input,
  );
  await chargeTerm(tx, domain, "create", tx.now, months);
  await saveDomains(tx, [{ domain }]);
  return domain;
}
