import { createTransport, type Transporter } from "nodemailer";
import type { Platform } from "@/lib/platform/platform";
import { isSandbox, readSandboxConnections } from "@/lib/platform/sandbox";

const PATIENCE_MS = 20_000;

/** SMTP_URL, or else a sandbox's own server, which delivers to nobody. */
async function smtpUrl(platform: Platform): Promise<string | undefined> {
  if (platform.config.smtpUrl || !(await isSandbox(platform))) return platform.config.smtpUrl;
  return (await readSandboxConnections(platform)).mail.url;
}

/** One connection, for the caller to close. Undefined where mail is not set up. */
export async function openTransport(platform: Platform): Promise<Transporter | undefined> {
  const address = await smtpUrl(platform);
  if (!address) return undefined;
  const url = new URL(address);
  // Given a URL, nodemailer takes its options from there alone. The admin's own come first.
  const defaults = {
    pool: true,
    maxConnections: 1,
    // A mail that was cut off waits for our own back-off.
    maxRequeues: 0,
    connectionTimeout: PATIENCE_MS,
    greetingTimeout: PATIENCE_MS,
    socketTimeout: PATIENCE_MS * 3,
    // A password never crosses a network in the clear.
    requireTLS: url.password !== "" && !["localhost", "127.0.0.1", "[::1]"].includes(url.hostname),
  };
  for (const [name, value] of Object.entries(defaults)) {
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
  }
  return createTransport(url.href);
}
