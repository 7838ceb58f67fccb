import { acknowledgeNotice, peekNotices } from "@/sandbox/engine/messages/notices";
import type { Handlers } from "./handler";
import { showTransfer } from "./transfers";

export const pollCommands: Handlers<"poll:request" | "poll:ack"> = {
  async "poll:request"({ tx, actor }) {
    const { count, first } = await peekNotices(tx, actor.registrar.id);
    if (!first) return { code: 1300 };
    const { id, createdAt, body } = first;
    if (body.kind !== "notice") throw new Error(`Message ${id} is the SRS's, but is in the queue of an EPP account.`);
    return {
      code: 1301,
      queue: { count, id, queuedAt: createdAt.toISOString(), message: body.text },
      data: body.about && showTransfer(tx, body.about),
    };
  },

  async "poll:ack"({ tx, actor }, { messageId }) {
    await acknowledgeNotice(tx, actor.registrar.id, messageId);
    const { count } = await peekNotices(tx, actor.registrar.id);
    return { queue: count > 0 ? { count, id: messageId } : undefined };
  },
};
