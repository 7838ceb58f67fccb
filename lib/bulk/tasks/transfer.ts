import type { ActionOf } from "@/lib/bulk/bulk-action";
import { Problem } from "@/lib/platform/problem";
import type { Secrets } from "@/lib/platform/secrets";
import { transferCode } from "@/lib/transfers/check-transfer";
import { planTransfer } from "@/lib/transfers/transfer-domain";
import { checkNewcomers } from "./newcomers";
import type { NamedRow, Task } from "./task";

interface Found {
  cancelled: boolean;
}

function codeOf(secrets: Secrets, { sealedCode }: NamedRow): string {
  if (!sealedCode) throw new Problem("It has no UDAI. Put it in a new list, with a fresh one.");
  const read = transferCode.safeParse(secrets.open(sealedCode));
  if (!read.success) throw new Problem(read.error.issues[0]?.message ?? "That is not a UDAI.");
  return read.data;
}

/** Codes are not checked ahead: that would cost a request for each, and the transfer is its own check. */
export const transferring: Task<ActionOf<"transfer">> = {
  async check(checking) {
    const standingOf = await checkNewcomers(checking);
    return (row) => {
      const { status, customerId } = standingOf(row);
      if (status === "available") throw new Problem("It is not registered, so there is nothing to transfer.");
      codeOf(checking.portal.secrets, row);
      const found: Found = { cancelled: status === "cancelled" };
      return { customerId, found, caution: found.cancelled ? "It is cancelled, and will arrive so." : undefined };
    };
  },

  plan(draft, { row, note }) {
    const { name, customerId } = row;
    if (!customerId) throw new Error(`${name} was never previewed`);
    const { cancelled } = row.found as unknown as Found;
    return planTransfer(draft, { name, customerId, cancelled, udai: codeOf(draft.platform.secrets, row) }, note);
  },
};
