import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { versionFields } from "@/lib/platform/stale-edit";
import { requireFiguresShown } from "@/lib/platform/stale-figures";
import { formatPercent, laterStart, typedDate, typedPercent } from "./typed-figures";

export const gstRateInput = z.object({ basisPoints: typedPercent, from: typedDate, ...versionFields });

export async function setGstRate(
  { db, clock }: Platform,
  actor: Actor,
  input: z.output<typeof gstRateInput>,
): Promise<void> {
  const now = await clock.now();
  const { basisPoints } = input;
  const from = laterStart(input.from, now) ?? now;
  if (from < now) throw new Problem("A rate cannot start in the past.", { field: "from" });
  await db.$transaction(async (tx) => {
    await lock(tx, "billing settings");
    const rates = await tx.gstRate.findMany({ orderBy: { from: "asc" } });
    const held = rates.map(({ from, basisPoints }) => ({ key: from.toISOString(), from, figure: basisPoints }));
    const edit = { subject: "billing:gst", label: "GST", held, wanted: basisPoints, now, spell: formatPercent };
    await requireFiguresShown(tx, input, edit);
    await tx.gstRate.upsert({ where: { from }, create: { from, basisPoints }, update: { basisPoints } });
    const summary = `Set GST at ${formatPercent(basisPoints)}, from ${spellDate(from)}`;
    await audit(tx, { at: now, actor, event: "gst.set", subject: "billing:gst", summary });
  });
}

export const gstWithdrawalInput = z.object({ from: z.iso.datetime() });

export async function withdrawGstRate(
  { db, clock }: Platform,
  actor: Actor,
  input: z.output<typeof gstWithdrawalInput>,
): Promise<void> {
  const [now, from] = [await clock.now(), new Date(input.from)];
  if (from <= now) throw new Problem("That rate has started, so it stays. Set a new one instead.");
  await db.$transaction(async (tx) => {
    if ((await tx.gstRate.deleteMany({ where: { from } })).count === 0) return;
    const summary = `Withdrew the GST rate that was to start on ${spellDate(from)}`;
    await audit(tx, { at: now, actor, event: "gst.withdraw", subject: "billing:gst", summary });
  });
}
