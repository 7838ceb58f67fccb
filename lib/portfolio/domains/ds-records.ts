import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import type { DsRecord } from "@/lib/registry/model";
import { isInferred } from "@/lib/registry/names/inferred-rules";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

const whole = (what: string, max: number): z.ZodType<number, string | number> => {
  const message = `The ${what} is a whole number from 0 to ${max}.`;
  return z
    .union([z.number(), z.string().trim().regex(/^\d+$/, message).transform(Number)], message)
    .pipe(z.int(message).min(0, message).max(max, message));
};

export const dsRecordsInput = z
  .array(
    z.object({
      keyTag: whole("key tag", 65_535),
      algorithm: whole("algorithm", 255),
      digestType: whole("digest type", 255),
      digest: z.string("Enter the digest.").max(1_000, "This is too long for a digest."),
    }),
  )
  .max(100, "That is far more DS records than a registry allows.");

const digestLengths: Record<number, number> = { 1: 40, 2: 64, 4: 96 };

/** Checks DS records against the zone's known rules. One that is given twice counts once. */
export function readDsRecords(rows: DsRecord[], hasNameServers: boolean, policy: ZonePolicy): DsRecord[] {
  const { ds } = policy;
  const records = new Map<string, DsRecord>();
  for (const [index, row] of rows.entries()) {
    const refuse = (part: keyof DsRecord, message: string): Problem =>
      new Problem(message, { field: `dsRecords.${index}.${part}` });
    const { keyTag, algorithm, digestType } = row;
    const digest = row.digest.replace(/\s/g, "").toUpperCase();
    const length = digestLengths[digestType];

    if (ds.max === 0) throw refuse("keyTag", "This registry takes no DS records.");
    if (!hasNameServers) throw refuse("keyTag", "A domain needs name servers before it can have DS records.");
    if (!ds.algorithms.includes(algorithm) && !isInferred(policy, "ds.algorithms")) {
      throw refuse("algorithm", `The registry takes algorithms ${ds.algorithms.join(", ")}, not ${algorithm}.`);
    }
    if (!ds.digestTypes.includes(digestType) && !isInferred(policy, "ds.digestTypes")) {
      throw refuse("digestType", `The registry takes digest types ${ds.digestTypes.join(", ")}, not ${digestType}.`);
    }
    if (/[^0-9A-F]/.test(digest)) throw refuse("digest", "A digest holds only the digits 0 to 9 and A to F.");
    if (length !== undefined && digest.length !== length) {
      throw refuse("digest", `A digest of type ${digestType} has ${length} characters, and this has ${digest.length}.`);
    }
    records.set(`${keyTag} ${algorithm} ${digestType} ${digest}`, { keyTag, algorithm, digestType, digest });
    if (records.size > ds.max && !isInferred(policy, "ds.max")) {
      throw refuse("keyTag", `A domain may have at most ${ds.max} DS records.`);
    }
  }
  return [...records.values()];
}
