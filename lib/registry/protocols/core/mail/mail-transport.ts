import { NotSentError } from "../client/failures";
import type { Transport } from "../client/transport";
import { InvalidMessageError } from "../payload";
import { readMessage } from "../message";
import { type ListenOptions, receiveMail } from "./receive-mail";
import { mailMessage, type Posting } from "./send-mail";

/** Requests go to the registry's address. Responses come back to `from`, whose mail must be delivered to `listen`. */
export function mailTransport({ listen, ...posting }: Posting & { listen: ListenOptions }): Transport {
  return {
    async open(receiver) {
      const listener = await receiveMail(listen, (mail) => {
        // The sender keeps it, for whoever listens for notifications.
        if (!readMessage(mail).payload.get("response-type")) throw new Error("It is not a response");
        receiver.message(mail);
      }).catch((error: NodeJS.ErrnoException) => {
        throw new NotSentError(`Cannot listen for replies on port ${listen.port} (${error.code}).`, { cause: error });
      });
      return {
        send: (message) =>
          mailMessage(posting, message).catch((error: unknown) => {
            throw error instanceof InvalidMessageError ? new NotSentError(error.message) : error;
          }),
        close: () => void listener.close(),
      };
    },
  };
}
