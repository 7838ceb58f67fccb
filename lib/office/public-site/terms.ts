import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Terms } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { gotThereFirst, versionFields } from "@/lib/platform/stale-edit";
import { typedParagraphs } from "@/lib/platform/typed-text";

const MAX_LENGTH = 100_000;

export const termsInput = z.object({
  text: typedParagraphs(MAX_LENGTH, {
    blank: "Enter the terms.",
    long: "Keep the terms to 100,000 characters.",
    control: "This holds a control character. Paste plain text.",
  }),
  ...versionFields,
});

/** Adds a version, unless the words are those of the newest. */
export async function publishTerms(
  { db, clock }: Platform,
  actor: Actor,
  { text, was, anyway }: z.output<typeof termsInput>,
): Promise<{ version: number }> {
  const at = await clock.now();
  return db.$transaction(async (tx) => {
    await lock(tx, "terms");
    const newest = await tx.terms.findFirst({ orderBy: { version: "desc" } });
    if (newest?.text === text) return { version: newest.version };
    if (newest && was && was.text !== newest.text) {
      if (was.text === text) return { version: newest.version };
      const theirs = { field: "The latest", before: null, after: `Version ${newest.version}` };
      if (!anyway) throw gotThereFirst(newest.authorName, [theirs]);
    }
    const version = (newest?.version ?? 0) + 1;
    await tx.terms.create({ data: { version, text, authorName: actor.name, createdAt: at } });
    const summary = `Published version ${version} of the terms`;
    await audit(tx, { at, actor, event: "settings.terms", subject: "self-service", summary });
    return { version };
  });
}

export async function findTerms({ db }: Platform, version: number): Promise<Terms | null> {
  return z.int32().safeParse(version).success ? db.terms.findUnique({ where: { version } }) : null;
}

/** Newest first. */
export function listTerms({ db }: Platform): Promise<Omit<Terms, "text">[]> {
  return db.terms.findMany({ omit: { text: true }, orderBy: { version: "desc" } });
}
