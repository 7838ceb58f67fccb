import { z } from "zod";
import { requireDomain, typedName } from "@/lib/domains/require-domain";
import { type Actor, audit } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/portal";
import { control } from "./control";

const rivalDomain = z.object({
  name: z.string(),
  unicodeName: z.string(),
  udai: z.string(),
  status: z.string(),
  registeredAt: z.coerce.date(),
  expiresAt: z.coerce.date(),
  registrant: z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]),
});

export type RivalDomain = z.output<typeof rivalDomain>;

export async function listRivalDomains(portal: Portal): Promise<RivalDomain[]> {
  return z.array(rivalDomain).parse(await control(portal, "GET", "/rival/domains"));
}

export const rivalTakesInput = z.object({ name: typedName });

/** The rival transfers one of our domains away, as if its holder had given it the UDAI. */
export async function rivalTakes(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof rivalTakesInput>,
): Promise<{ name: string; unicodeName: string }> {
  const { name, unicodeName } = (await requireDomain(portal.db, input.name)).domain;
  await control(portal, "POST", "/rival/take", { name }).catch((error: unknown) => {
    throw error instanceof Problem ? new Problem(error.message, { field: "name" }) : error;
  });
  const summary = `Had the rival take ${unicodeName}`;
  await audit(portal.db, { at: await portal.clock.now(), actor, event: "sandbox.rival", subject: "sandbox", summary });
  return { name, unicodeName };
}
