import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import type { DsRecord } from "@/lib/registry/model";
import { requireName, typedName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { readDsRecords } from "./ds-records";
import { parseDsText } from "./parse-ds-text";

const MAX_LENGTH = 50_000;

export const pastedDsInput = z.object({
  name: typedName,
  text: z.string("Paste the records.").max(MAX_LENGTH, "Keep this to 50,000 characters."),
});

/** The DS records in pasted text, checked against the zone's rules. The name need not be registered yet. */
export async function readPastedDs(
  { db }: Portal,
  _actor: Actor,
  input: z.output<typeof pastedDsInput>,
): Promise<DsRecord[]> {
  const { name, policy } = await requireName(db, input.name);
  const records = parseDsText(input.text, name);
  try {
    return readDsRecords(records, true, policy);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const record = records[Number(error.field?.split(".")[1])];
    throw new Problem(`Key tag ${record?.keyTag}: ${error.message}`, { field: "text" });
  }
}
