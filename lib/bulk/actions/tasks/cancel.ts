import type { z } from "zod";
import type { ActionOf } from "@/lib/bulk/actions/bulk-action";
import { spellDate } from "@/lib/platform/spell-date";
import { planAsQuoted } from "@/lib/portfolio/domains/cancel-domain";
import { whyBanned } from "@/lib/portfolio/domains/client-locks";
import {
  type CancellationPreview,
  previewCancellation,
  readRecentRenewals,
  storedPromise,
} from "@/lib/portfolio/domains/preview-cancellation";
import { warnOfHostUsers } from "@/lib/portfolio/hosts/describe-host-users";
import { findHostUsers } from "@/lib/portfolio/hosts/find-host-users";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { changeableDomain, requireSameCustomer, type Task } from "./task";

const storedFound = storedPromise.omit({ refundCents: true });
type Found = z.output<typeof storedFound>;

function describeLoss(preview: CancellationPreview, { restoreDays }: ZonePolicy): string | undefined {
  const { freesName, expiresAt, currentExpiry, expiryIsCertain } = preview;
  if (freesName)
    return `${restoreDays > 0 ? "It is so new that its" : "Its"} name is freed at once. That cannot be undone.`;
  if (!expiryIsCertain) return "A renewal that Rehita did not make is undone, so its expiry goes back by that term.";
  return expiresAt < currentExpiry ? `Its expiry goes back to ${spellDate(expiresAt)}.` : undefined;
}

export const cancelling: Task<ActionOf<"cancel">> = {
  async check({ portal, at, rows }) {
    const going = rows.flatMap(({ domain }) =>
      domain?.status === "active" && !whyBanned(domain, "delete") ? domain : [],
    );
    const names = going.map(({ name }) => name);
    const previews = await previewCancellation(portal.db, going, at, await readRecentRenewals(portal, names, at));
    const hostUsers = await findHostUsers(portal.db, names);
    return (row) => {
      const { customerId, expiresAt } = changeableDomain(row, "delete");
      const preview = previews.get(row.name);
      if (!preview) throw new Error(`No cancellation was worked out for ${row.name}`);
      const found: Found = { freesName: preview.freesName, expiresAt: preview.expiresAt.toISOString() };
      const cautions = [
        describeLoss(preview, row.policy),
        warnOfHostUsers(hostUsers.filter(({ parent }) => parent === row.name)),
      ];
      return { cents: 0 - preview.refundCents, expiresAt, customerId, found, cautions };
    };
  },

  async plan(draft, { row, note }) {
    const { name, cents, found } = row;
    const quoted = { ...storedFound.parse(found), refundCents: 0 - (cents ?? 0) };
    const step = await planAsQuoted(draft, { name, quoted }, note);
    await requireSameCustomer(draft, row);
    return step;
  },
};
