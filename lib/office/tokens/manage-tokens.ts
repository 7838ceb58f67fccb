import { randomBytes } from "node:crypto";
import { z } from "zod";
import { roleNames, roles } from "@/lib/office/access/roles";
import { type Actor, audit } from "@/lib/platform/audit";
import { changeOf } from "@/lib/platform/change";
import type { ApiToken } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { mergeEdit, versionFields } from "@/lib/platform/stale-edit";
import { hashToken } from "@/lib/platform/tokens";
import { typedText } from "@/lib/platform/typed-text";

export const DEFAULT_REQUESTS_PER_MINUTE = 6_000;

const rateRule = "Enter a whole number from 1 to 1,000,000.";
const requestsPerMinute = z
  .union([z.number(), z.string().transform((typed) => Number(typed.replace(/,(?=\d{3}\b)/g, "")))], rateRule)
  .pipe(z.int(rateRule).min(1, rateRule).max(1_000_000, rateRule));

export const newTokenInput = z.object({
  name: typedText("a name", 60),
  role: z.enum(roles, "Choose a role."),
  requestsPerMinute: requestsPerMinute.default(DEFAULT_REQUESTS_PER_MINUTE),
});
export const tokenInput = z.object({ id: z.guid("Choose a token.") });
export const tokenLimitInput = tokenInput.extend({ requestsPerMinute, ...versionFields });

export type TokenRow = Omit<ApiToken, "tokenHash">;

/** Two tokens have the same name while one replaces the other. */
export function labelOf({ name, ending }: Pick<ApiToken, "name" | "ending">): string {
  return `${name} (API token …${ending})`;
}

/** Those that work come first, and then the newest. */
export function listTokens({ db }: Platform): Promise<TokenRow[]> {
  return db.apiToken.findMany({
    omit: { tokenHash: true },
    orderBy: [{ revokedAt: { sort: "desc", nulls: "first" } }, { id: "desc" }],
  });
}

/** Only its hash is kept, so this is the one time that the token can be seen. */
export async function createToken(
  { db, clock }: Platform,
  actor: Actor,
  input: z.output<typeof newTokenInput>,
): Promise<{ id: string; token: string }> {
  const token = `rehita_${randomBytes(32).toString("hex")}`;
  const kept = { tokenHash: hashToken(token), ending: token.slice(-4), createdByName: actor.name };
  const at = await clock.now();
  return db.$transaction(async (tx) => {
    const row = await tx.apiToken.create({ data: { ...input, ...kept, createdAt: clock.real() } });
    const summary = `Created ${labelOf(row)} with the ${roleNames[row.role]} role`;
    await audit(tx, { at, actor, event: "token.create", subject: `token:${row.id}`, summary });
    return { id: row.id, token };
  });
}

export async function revokeToken(
  { db, clock }: Platform,
  actor: Actor,
  { id }: z.output<typeof tokenInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const token = await tx.apiToken.findUnique({ where: { id } });
    if (!token) throw new Problem("There is no such token.");
    const { count } = await tx.apiToken.updateMany({
      where: { id, revokedAt: null },
      data: { revokedAt: clock.real() },
    });
    if (count === 0) return;
    await audit(tx, { at, actor, event: "token.revoke", subject: `token:${id}`, summary: `Revoked ${labelOf(token)}` });
  });
}

export async function setTokenLimit(
  { db, clock }: Platform,
  actor: Actor,
  { id, was, anyway, ...wanted }: z.output<typeof tokenLimitInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "ApiToken" WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
    const token = await tx.apiToken.findUnique({ where: { id, revokedAt: null } });
    if (!token) throw new Problem("This token has been revoked.");
    const held = { requestsPerMinute: token.requestsPerMinute };
    const edit = { subject: `token:${id}`, held, wanted, labels: { requestsPerMinute: "Requests a minute" } };
    const { requestsPerMinute } = await mergeEdit(tx, { was, anyway }, edit);
    const changes = changeOf("Requests a minute", String(token.requestsPerMinute), String(requestsPerMinute));
    if (changes.length === 0) return;
    await tx.apiToken.update({ where: { id }, data: { requestsPerMinute } });
    const summary = `Changed the limit of ${labelOf(token)}`;
    await audit(tx, { at, actor, event: "token.update", subject: `token:${id}`, summary, changes });
  });
}
