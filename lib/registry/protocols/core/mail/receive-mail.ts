import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { SMTPServer } from "smtp-server";
import { PgpError } from "../../pgp";
import { MAX_MESSAGE_BYTES, tooLarge } from "../message";
import { InvalidMessageError } from "../payload";

export interface MailListener {
  port: number;
  close(): Promise<void>;
}

export interface ListenOptions {
  host: string;
  /** 0 for any that is free. */
  port: number;
  /** Ends the greeting. */
  banner?: string;
}

/**
 * An SMTP server that hands over each mail whole, and accepts it only once `take` has resolved. A message or a
 * signature that `take` finds bad is refused for good. After any other failure the sender is told to try again.
 */
export async function receiveMail(
  { host, port, banner }: ListenOptions,
  take: (mail: string) => Promise<void> | void,
): Promise<MailListener> {
  async function read(stream: AsyncIterable<Buffer>): Promise<void> {
    let mail = "";
    for await (const chunk of stream) if (mail.length <= MAX_MESSAGE_BYTES) mail += chunk.toString("latin1");
    if (mail.length > MAX_MESSAGE_BYTES) throw tooLarge();
    await take(mail);
  }
  const server = new SMTPServer({
    banner,
    disabledCommands: ["AUTH", "STARTTLS"],
    disableReverseLookup: true,
    size: MAX_MESSAGE_BYTES,
    maxClients: 100,
    closeTimeout: 100,
    onData(stream, _session, done) {
      read(stream).then(
        () => done(),
        (error: unknown) => {
          const isBad = error instanceof InvalidMessageError || error instanceof PgpError;
          const why = isBad ? error.message.replace(/[^ -~]/g, "'") : "It cannot be taken just now.";
          done(Object.assign(new Error(why), { responseCode: isBad ? 554 : 451 }));
        },
      );
    },
  });
  // A sender that hangs up has lost nothing, and a port that is taken fails the wait below.
  server.on("error", () => undefined);
  await once(server.server.listen(port, host), "listening");
  server.server.unref();
  return {
    port: (server.server.address() as AddressInfo).port,
    close: () => new Promise((resolve) => server.close(() => resolve())),
  };
}
