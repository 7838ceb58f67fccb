import { NZ_TIME_ZONE } from "@/lib/platform/calendar";
import { MAX_FIELD_LENGTH } from "@/sandbox/engine/contacts/check-contact";
import { invalidField } from "@/sandbox/engine/refusal";
import { RegistryRefusal } from "@/sandbox/engine/registry-refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { type RuleName, ruleNamed } from "./rules";
import { listParameters, type Parameter } from "./store";

const RELEASE_PERIOD: RuleName = "Pending Release Period";

/** Creates or updates them all, or none. */
export async function setParameters(
  tx: Transaction,
  mode: "create" | "update",
  given: readonly { name: string; value: string }[],
  auditText: string | undefined,
): Promise<Parameter[]> {
  const known = new Set((await listParameters(tx)).map(({ name }) => name));
  const saved: Parameter[] = [];
  for (const { name, value: text } of given) {
    if (name.trim() === "" || name.length > MAX_FIELD_LENGTH / 4) throw invalidField(name, "name");
    if (mode === "create" && known.has(name)) throw new RegistryRefusal("parameter-taken", name, "Name");
    if (mode === "update" && !known.has(name)) throw new RegistryRefusal("no-such-parameter", name, "Name");
    known.add(name);
    const value = checkValue(name, text);
    await query(
      tx,
      `INSERT INTO parameters (name, value, audit_text, changed_at) VALUES ($1, $2, $3, $4)
       ON CONFLICT (name) DO UPDATE SET value = $2, audit_text = $3, changed_at = $4`,
      [name, value, auditText, tx.now],
    );
    if (name === RELEASE_PERIOD) await moveReleases(tx, Number(value));
    saved.push({ name, value, auditText: auditText ?? null, changedAt: tx.now });
  }
  return saved;
}

function checkValue(name: string, text: string): string {
  const rule = ruleNamed(name);
  if (!rule) return text;
  const value = /^\d{1,9}$/.test(text.trim()) ? Number(text) : -1;
  if (value < rule.least || value > rule.most) {
    throw new RegistryRefusal("parameter-out-of-range", text, name, `${rule.least} to ${rule.most}`);
  }
  return String(value);
}

/** Names that are already waiting get the new period too. */
async function moveReleases(tx: Transaction, days: number): Promise<void> {
  const endings = tx.zones.filter(({ protocol }) => protocol === "srs").map(({ name }) => `%.${name}`);
  await query(
    tx,
    `UPDATE domains SET due_at = greatest($1::timestamptz + interval '1 second',
       (cancelled_at AT TIME ZONE $2 + make_interval(days => $3)) AT TIME ZONE $2)
     WHERE valid_to IS NULL AND cancelled_at IS NOT NULL AND due_at IS NOT NULL AND name LIKE ANY ($4)`,
    [tx.now, NZ_TIME_ZONE, days, endings],
  );
}
