import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { toJson } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { mergeEdit, versionFields } from "@/lib/platform/stale-edit";
import { type OverrideKey, type PolicyOverrides, policyOverrides } from "@/lib/registry/overridable";
import { canOverride, findContradiction, overridesInForce, valueAt, withOverrides } from "@/lib/registry/overrides";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { policyChanges, rulesOf } from "./describe-policy";
import { requireZone, zoneInput } from "./refresh-policy";
import { basePolicy } from "./served-zones";

export const overrideInput = zoneInput.extend({
  /** What was typed for each rule that the form shows, by its field's name. Blank takes the override away. */
  typed: z.record(z.string().max(50), z.string().max(400_000, "This is far too long.")),
  ...versionFields,
});

/** A form takes a dot for a step into its values. */
export const fieldOf = (key: OverrideKey): string => key.replace(".", "_");

/** As an admin would type it. */
export function typedValue(value: unknown): string {
  if (value === undefined) return "";
  if (typeof value === "boolean") return value ? "yes" : "no";
  return Array.isArray(value) ? value.join(", ") || "none" : String(value);
}

function readValue(base: ZonePolicy, key: OverrideKey, typed: string): unknown {
  const text = typed.trim().toLowerCase();
  const usual = valueAt(base, key);
  const asNumber = (word: string): number => (/^\d{1,9}$/.test(word) ? Number(word) : NaN);
  if (typeof usual === "boolean") return text === "yes" || (text === "no" ? false : text);
  if (!Array.isArray(usual)) return typeof usual === "number" ? asNumber(text) : text;
  const words = text === "none" ? [] : text.split(/[\s,;]+/).filter(Boolean);
  return [...new Set(words.map((word) => (key.startsWith("ds.") ? asNumber(word) : word.replace(/^\./, ""))))];
}

function readOverrides(base: ZonePolicy, stored: PolicyOverrides, typed: Record<string, string>): PolicyOverrides {
  const overrides = new Map<string, unknown>(Object.entries(stored));
  for (const key of policyOverrides.keyof().options) {
    const [text, field] = [typed[fieldOf(key)], `typed.${fieldOf(key)}`];
    if (text !== undefined) overrides.delete(key);
    if (!text?.trim()) continue;
    if (!canOverride(base, key)) throw new Problem("This registry cannot work any other way.", { field });
    const { data, error } = policyOverrides.shape[key].safeParse(readValue(base, key, text));
    if (error) throw new Problem(error.issues[0]?.message ?? "That is not allowed.", { field });
    overrides.set(key, data);
  }
  const result: PolicyOverrides = Object.fromEntries(overrides);
  const clash = findContradiction(withOverrides(base, result));
  const shown = clash?.keys.filter((key) => fieldOf(key) in typed) ?? [];
  const key = shown.find((each) => each in result) ?? shown[0];
  if (clash && key) throw new Problem(clash.message, { field: `typed.${fieldOf(key)}` });
  return result;
}

/** Lays an admin's corrections over a zone's rules. Those that were not sent stay as they are. */
export async function overridePolicy(
  { db, clock }: Platform,
  actor: Actor,
  { zone: name, typed, ...version }: z.output<typeof overrideInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await lock(tx, "zone", name);
    const zone = await requireZone(tx, name);
    const base = basePolicy(zone);
    if (!base) throw new Problem(`The rules of .${name} have not been read yet.`);
    const shown = rulesOf(base).flatMap(({ key, label }) => (key && fieldOf(key) in typed ? { key, label } : []));
    const merged = await mergeEdit(tx, version, {
      subject: `zone:${name}`,
      held: Object.fromEntries(shown.map(({ key }) => [fieldOf(key), typedValue(zone.overrides[key])])),
      wanted: typed,
      labels: Object.fromEntries(shown.map(({ key, label }) => [fieldOf(key), label])),
    });
    const overrides = readOverrides(base, zone.overrides, merged);
    await tx.zone.update({ where: { name }, data: { overrides: toJson(overrides) } });
    const inForce = (some: PolicyOverrides): ZonePolicy => withOverrides(base, overridesInForce(base, some));
    const changes = policyChanges(inForce(zone.overrides), inForce(overrides));
    if (changes.length === 0) return;
    const summary = `Overrode the rules of .${name}`;
    await audit(tx, { at, actor, event: "zone.override", subject: `zone:${name}`, summary, changes });
  });
}
