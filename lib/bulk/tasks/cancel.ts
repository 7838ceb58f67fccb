import type { ActionOf } from "@/lib/bulk/bulk-action";
import { planCancellation, previewCancellation } from "@/lib/domains/cancel-domain";
import { formatCents } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { changeableDomain, type Task } from "./task";

interface Found {
  freesName: boolean;
}

export const cancelling: Task<ActionOf<"cancel">> = {
  async check({ portal, at, rows }) {
    const domains = rows.flatMap(({ domain }) => domain ?? []);
    const previews = await previewCancellation(portal.db, domains, at);
    return (row) => {
      const { customerId, expiresAt } = changeableDomain(row, "delete");
      const preview = previews.get(row.name);
      if (!preview) throw new Error(`No cancellation was worked out for ${row.name}`);
      const found: Found = { freesName: preview.freesName };
      const caution = found.freesName
        ? `${row.policy.restoreDays > 0 ? "It is so new that its" : "Its"} name is freed at once. That cannot be undone.`
        : undefined;
      return { cents: 0 - preview.refundCents, expiresAt, customerId, found, caution };
    };
  },

  async plan(draft, { row, note }) {
    const step = await planCancellation(draft, row, note);
    const domain = await draft.tx.domain.findUniqueOrThrow({ where: { name: row.name } });
    const now = (await previewCancellation(draft.tx, [domain], draft.now)).get(row.name);
    if (domain.customerId !== row.customerId) throw new Problem("It has gone to another customer since the preview.");
    if (now?.freesName !== (row.found as unknown as Found).freesName || now.refundCents + (row.cents ?? 0) !== 0) {
      const refund = formatCents(now?.refundCents ?? 0);
      throw new Problem(`Its grace periods have changed since the preview: cancelling would now refund ${refund}.`);
    }
    return step;
  },
};
