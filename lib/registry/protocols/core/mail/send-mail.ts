import { randomUUID } from "node:crypto";
import { createTransport } from "nodemailer";
import { NotSentError } from "../client/failures";
import { InvalidMessageError } from "../payload";

export interface Posting {
  /** The mail server to hand it to, as smtp://host:port or smtps://user:password@host. */
  smtpUrl: string;
  from: string;
  to: string;
}

export const isMailAddress = (text: string): boolean => /^[\w.!#$%&'*+/=?^`{|}~-]{1,64}@[a-z\d.-]{1,253}$/i.test(text);

/** Mails a signed message byte for byte, since any re-encoding would break its signature. */
export async function mailMessage({ smtpUrl, from, to }: Posting, message: string): Promise<void> {
  const stray = [from, to].find((address) => !isMailAddress(address));
  if (stray !== undefined) throw new InvalidMessageError(`“${stray}” is not an email address.`);
  const header = [
    `From: ${from}`,
    `To: ${to}`,
    "Subject: CORE SRS",
    `Date: ${new Date().toUTCString().replace("GMT", "+0000")}`,
    `Message-ID: <${randomUUID()}@${from.split("@")[1]}>`,
    "MIME-Version: 1.0",
  ];
  const mailer = createTransport({
    url: smtpUrl,
    connectionTimeout: 15_000,
    greetingTimeout: 15_000,
    socketTimeout: 60_000,
  });
  try {
    await mailer.sendMail({ envelope: { from, to }, raw: [...header, message].join("\r\n") });
  } catch (error) {
    const { responseCode, syscall, message: why } = error as Error & { responseCode?: number; syscall?: string };
    // Any other failure may have come after the server took it.
    const stayed = responseCode !== undefined || syscall === "connect" || syscall === "getaddrinfo";
    throw stayed ? new NotSentError(`The mail was not taken (${why}).`, { cause: error }) : error;
  } finally {
    mailer.close();
  }
}
