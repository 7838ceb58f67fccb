// The registry's outgoing mail.
import * as core from "@/lib/registry/protocols/core";
import { acknowledgeNotice, peekNotices } from "@/sandbox/engine/messages/notices";
import type { Message } from "@/sandbox/engine/messages/store";
import { scopeTo } from "@/sandbox/engine/scope";
import type { Transaction } from "@/sandbox/engine/transaction";
import { LOOPBACK } from "@/sandbox/setup/https";
import { handleOf, loadAccount } from "./accounts";
import type { Service } from "./answer-message";
import { describeParties } from "./requests/transfers";

export const REGISTRY_ADDRESS = "srs@core.example";

/** No mail leaves the machine. `anyone+2525@localhost` goes to that port, and the rest to the sandbox's own mailbox. */
export function postingTo(to: string, mailboxUrl: string, routed = true): core.Posting {
  const port = routed ? /\+(\d{4,5})@localhost$/i.exec(to)?.[1] : undefined;
  return { from: REGISTRY_ADDRESS, to, smtpUrl: port ? `smtp://${LOOPBACK}:${port}` : mailboxUrl };
}

/** CORE tells of transfers, and of nothing else that the engine notes. */
function notificationOf(tx: Transaction, { id, recipientId, body }: Message): core.Payload | undefined {
  if (body.kind !== "notice" || !body.about) return undefined;
  const { state, loserId, requestedAt } = body.about.transfer;
  const type: core.NotificationType =
    state !== "pending" ? "transfer-finish" : recipientId === loserId ? "init-transfer" : "transfer-acknowledge";
  return core.Payload.of({
    "payload-version": core.PAYLOAD_VERSION,
    "registrar-id": handleOf(tx, recipientId),
    "transaction-id": `notification-${id}`,
    "notification-type": type,
    created: core.writeDate(new Date(requestedAt)),
    ...describeParties(tx, body.about),
  });
}

/** Mails a registrar's notifications in order. Each leaves the queue only once a mail server has taken it. */
export async function postNotifications(
  { engine, signingKey }: Service,
  recipientId: number,
  mailboxUrl: string,
): Promise<void> {
  for (;;) {
    const next = await engine.run(async (all) => {
      const tx = scopeTo(all, "core");
      const { first } = await peekNotices(tx, recipientId);
      const account = await loadAccount(tx, handleOf(tx, recipientId));
      return first && account && { id: first.id, to: account.email, payload: notificationOf(tx, first) };
    });
    if (!next) return;
    if (next.payload)
      await core.mailMessage(postingTo(next.to, mailboxUrl), await core.signMessage(next.payload, signingKey));
    await engine.run((tx) => acknowledgeNotice(tx, recipientId, next.id));
  }
}
