import { audit } from "@/lib/platform/audit";
import type { Transaction, User } from "@/lib/platform/database";

/** Records what a user did to their own account. */
export function auditOwn(
  tx: Transaction,
  at: Date,
  user: Pick<User, "id" | "name">,
  event: string,
  summary: string,
): Promise<void> {
  return audit(tx, { at, actor: user, event, subject: `user:${user.id}`, summary });
}
