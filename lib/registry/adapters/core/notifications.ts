// CORE has no queue to poll. It mails its notifications, so we take them over SMTP and are our own queue.
import { once } from "node:events";
import { connect } from "node:net";
import type { Notice, QueuedMessage, RegistryMessages } from "@/lib/registry/messages";
import * as core from "@/lib/registry/protocols/core";
import { RegistryUnavailable } from "@/lib/registry/registry";
import type { Link } from "./link";
import type { CoreSettings } from "./settings";
import { readTransfer } from "./wire";

const PAGE_SIZE = 100;
const GREETING_MS = 5_000;

function readNotification(registrarId: string, { id, text }: { id: number; text: string }): QueuedMessage {
  const { payload } = core.readMessage(text);
  const transfer = readTransfer(payload, registrarId);
  const notice: Notice = { action: payload.get("notification-type"), domains: [], handleIds: [], receipt: String(id) };
  if (transfer) {
    const { name, state, direction, otherRegistrar } = transfer;
    const isGone = state === "approved" && direction === "out";
    notice.at = state === "waiting" ? transfer.requestedAt : transfer.decidedAt;
    notice.domains = [isGone ? { name, event: "transferredAway" } : { name, event: "transfer", transfer }];
    notice.gainingRegistrar = isGone ? otherRegistrar : undefined;
  }
  return { identity: payload.get("transaction-id") ?? "", text, notice, codes: {} };
}

/** Anyone can send mail, so only what the registry signed for us is kept. */
async function keep({ db, connectionId, registrarId, client }: Link, text: string): Promise<void> {
  const message = core.readMessage(text);
  await core.verifyMessage(message, client.options.registryKeys);
  const { payload } = message;
  const isForUs = payload.get("registrar-id")?.toUpperCase() === registrarId;
  if (!isForUs || !payload.get("notification-type") || !payload.get("transaction-id")) {
    throw new core.InvalidMessageError(`This is not a notification for ${registrarId}.`);
  }
  await db.coreMail.create({ data: { connectionId, text: text.replaceAll("\0", "") } });
}

async function greetingAt({ host, port }: core.ListenOptions): Promise<string> {
  const socket = connect({ host, port }).on("error", () => undefined);
  try {
    return String(await once(socket, "data", { signal: AbortSignal.timeout(GREETING_MS) }));
  } catch {
    return "";
  } finally {
    socket.destroy();
  }
}

/** Whichever process reads the queue first listens, and another takes over if it stops. */
export function coreMessages(link: Link, listen: CoreSettings["listen"]): RegistryMessages & { stopListening(): void } {
  const { db, connectionId, registrarId } = link;
  const banner = `Rehita ${connectionId}`;
  let listener: Promise<core.MailListener> | undefined;
  let stopped = false;

  async function ensureListening(): Promise<void> {
    if (!listen || stopped) return;
    try {
      await (listener ??= core.receiveMail({ ...listen, banner }, (text) => keep(link, text)));
    } catch (error) {
      listener = undefined;
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EADDRINUSE" && (await greetingAt(listen)).includes(banner)) return;
      throw new RegistryUnavailable({
        id: "CANNOT_LISTEN",
        message: `The registry's mail cannot be taken on port ${listen.port} (${code}), so we will not hear of transfers.`,
        advice: "Free the port, or choose another for the connection.",
        severe: true,
      });
    }
  }

  return {
    showsOneAtATime: false,

    async *readQueue() {
      const seen = new Set<string>();
      for (let after = 0; ;) {
        const where = { connectionId, id: { gt: after } };
        const rows = await db.coreMail.findMany({ where, orderBy: { id: "asc" }, take: PAGE_SIZE });
        if (rows.length === 0) break;
        after = rows.at(-1)?.id ?? after;
        // A mail may be delivered twice. Its second copy is shown once the first has been acknowledged.
        const page = rows.map((row) => readNotification(registrarId, row));
        yield page.filter(({ identity }) => !seen.has(identity) && seen.add(identity));
      }
      // What has already come is not held up by a port that cannot be had.
      await ensureListening().catch((error: unknown) => {
        if (seen.size === 0) throw error;
      });
    },

    async acknowledge(receipts) {
      await db.coreMail.deleteMany({ where: { connectionId, id: { in: receipts.map(Number) } } });
      return receipts.map(() => undefined);
    },

    readBilledRenewals: () => Promise.resolve(new Map()),

    stopListening() {
      stopped = true;
      listener?.then((open) => open.close()).catch(() => undefined);
    },
  };
}
