import { type Change, changesOf } from "@/lib/platform/change";
import type { Platform } from "@/lib/platform/platform";
import { isInferred } from "@/lib/registry/names/inferred-rules";
import type { OverrideKey } from "@/lib/registry/overridable";
import { canOverride, overridesInForce, valueAt, withOverrides } from "@/lib/registry/overrides";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { describePolicy, type Rule, rulesOf } from "./describe-policy";
import { fieldOf, typedValue } from "./override-policy";
import { basePolicy, type StoredZone } from "./served-zones";

const MOST_CHANGES = 50;

export interface OverrideField {
  name: string;
  label: string;
  hint: string;
  typed: string;
}

interface RuleView extends Rule {
  /** The rule's words without the admin's override, if it has one in force. */
  without?: string;
  /** It has an override, which the registry's rules have since come to contradict. */
  setAside: boolean;
  /** Breaking it only warns. */
  inferred: boolean;
}

export interface ZoneView extends Pick<StoredZone, "name" | "readAt" | "readFailure"> {
  connectionName: string;
  isPublished: boolean;
  isTemplate: boolean;
  groups: { title: string; rules: RuleView[]; fields: OverrideField[] }[];
  /** Newest first. */
  history: { id: number; at: Date; actorName: string; summary: string; changes: Change[] }[];
}

const choices: Partial<Record<OverrideKey, string>> = {
  atExpiry: "“renews” if the registry renews by itself, or “lapses”.",
  "names.anyLetters": "“yes” if names may have letters beyond a to z (IDNs), or “no”.",
  "can.quoteFees": "“yes” to ask the registry for each name’s fee, or “no”.",
  "transferCode.needsSymbol": "“yes”, or “no” for letters and digits alone.",
  "contacts.roles": "Of registrant, admin and technical, or “none” where the registry keeps no contacts.",
  privacy: "“domain”, or “none”.",
  "contacts.text": "“unicode”, or “ascii”.",
  "contacts.alsoRequired": "“billing”, or “none”.",
};

function hintFor(base: ZonePolicy, key: OverrideKey): string {
  const value = valueAt(base, key);
  const unit = key.includes("Months") ? "In months." : key.includes("Days") ? "In days." : "";
  const how = choices[key] ?? (Array.isArray(value) ? "With commas between, or “none”." : unit);
  const usual = typedValue(value);
  return `${how} Left blank: ${usual.length > 150 ? `${usual.slice(0, 150)}…` : usual}`.trim();
}

export async function getZone({ db }: Platform, zone: StoredZone): Promise<ZoneView | undefined> {
  const base = basePolicy(zone);
  if (!base) return undefined;
  const { name, readAt, readFailure, overrides } = zone;
  const inForce = overridesInForce(base, overrides);
  const usual = new Map(rulesOf(base).map(({ label, words }) => [label, words]));
  const policy = withOverrides(base, inForce);
  const groups = describePolicy(policy).map(({ title, rules }) => ({
    title,
    rules: rules.map((rule) => ({
      ...rule,
      without: rule.key && rule.key in inForce ? usual.get(rule.label) : undefined,
      inferred: rule.key !== undefined && isInferred(policy, rule.key),
      setAside: rule.key !== undefined && rule.key in overrides && !(rule.key in inForce),
    })),
    fields: rules.flatMap(({ key, label }) =>
      key && canOverride(base, key)
        ? { name: fieldOf(key), label, hint: hintFor(base, key), typed: typedValue(overrides[key]) }
        : [],
    ),
  }));
  const connection = await db.connection.findUniqueOrThrow({ where: { id: zone.connectionId } });
  const entries = await db.auditEntry.findMany({
    where: { subject: `zone:${name}`, event: { in: ["zone.publish", "zone.override"] } },
    orderBy: { id: "desc" },
    take: MOST_CHANGES,
  });
  const history = entries.map(({ id, at, actorName, summary, changes }) => ({
    ...{ id, at, actorName, summary },
    changes: changesOf({ changes }),
  }));
  return {
    name,
    readAt,
    readFailure,
    connectionName: connection.name,
    isPublished: zone.published !== null,
    isTemplate: base.isTemplate === true,
    groups,
    history,
  };
}
