import { SMTPServer } from "smtp-server";
import type { Log } from "@/lib/platform/log";
import type { Engine } from "@/sandbox/engine/engine";
import { listen, LOOPBACK } from "@/sandbox/setup/https";
import { keepMail } from "./mailbox";

const MAX_BYTES = 5_000_000;

export interface MailServer {
  url: string;
  stop(): Promise<void>;
}

function refusal(responseCode: number, message: string): Error {
  return Object.assign(new Error(message), { responseCode });
}

/** Takes mail for anyone and passes none on. It refuses an address under .invalid, to show what a failure looks like. */
export async function serveSmtp(engine: Engine, log: Log, preferredPort: number): Promise<MailServer> {
  const server = new SMTPServer({
    disabledCommands: ["AUTH", "STARTTLS"],
    disableReverseLookup: true,
    size: MAX_BYTES,
    closeTimeout: 100,
    onRcptTo({ address }, _session, done) {
      done(/\.invalid$/i.test(address) ? refusal(550, "No such mailbox") : undefined);
    },
    onData(stream, { envelope }, done) {
      // Loaded here, or it would slow the start of every command.
      import("mailparser")
        .then(({ simpleParser }) => simpleParser(stream, { skipHtmlToText: true, skipTextToHtml: true }))
        .then(async (mail) => {
          if (stream.sizeExceeded) throw refusal(552, `A mail is limited to ${MAX_BYTES} bytes`);
          await engine.run((tx) =>
            keepMail(tx, {
              from: mail.from?.text ?? "",
              to: envelope.rcptTo.map(({ address }) => address),
              subject: mail.subject ?? "",
              text: mail.text ?? "",
              html: mail.html || "",
              headers: mail.headerLines.map(({ line }) => line),
            }),
          );
        })
        .then(() => done(), done);
    },
  });
  server.on("error", (err) => log.debug({ err }, "A connection to the sandbox's mail server failed"));
  return {
    url: `smtp://${LOOPBACK}:${await listen(server.server, preferredPort)}`,
    stop: () => new Promise((resolve) => server.close(() => resolve())),
  };
}
