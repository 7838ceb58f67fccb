import { once } from "node:events";
import { isIP } from "node:net";
import { connect } from "node:tls";
import { oneLine } from "@/lib/office/mail/compose-mail";
import { openTransport } from "@/lib/office/mail/open-transport";
import { countMail } from "@/lib/office/mail/outbox";
import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import type { Platform } from "@/lib/platform/platform";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { listAlertAddresses } from "@/lib/runtime/monitoring/alert-admins";
import { type Check, checkCertificate, checksOf } from "./checks";

const PATIENCE_MS = 10_000;
/** A web certificate is renewed by machine, with a month to spare. */
const WEB_WARNING_DAYS = 14;
/** A worker checks each connection every minute. */
const SILENCE_MS = 5 * 60_000;

/** Signs in to the mail server, and sends nothing. */
export async function checkMail(platform: Platform): Promise<Check[]> {
  const { ok, warning, failed } = checksOf("mail");
  const transport = await openTransport(platform);
  if (!transport) return [warning("SMTP_URL is not set, so registrants and admins get no mail.")];
  const checks: Check[] = [];
  try {
    await transport.verify();
    checks.push(ok("The mail server accepts us."));
  } catch (error) {
    checks.push(failed(`The mail server cannot be used: ${oneLine((error as Error).message)}. Check SMTP_URL.`));
  } finally {
    transport.close();
  }
  if (!(await readPublicSite(platform)).supportEmail) {
    checks.push(failed("No mail is sent until it has a sender. Set the support address in Settings."));
  }
  if ((await listAlertAddresses(platform)).length === 0) {
    checks.push(warning("No admin has a real email address, so alerts reach nobody."));
  }
  const { failed: unsent } = await countMail(platform);
  if (unsent > 0) checks.push(warning(`Mails that were not sent, and wait for a person in Settings: ${unsent}`));
  return checks;
}

export async function checkPublicAddress({ config, clock }: Platform): Promise<Check[]> {
  const url = config.publicUrl ? new URL(config.publicUrl) : undefined;
  if (url?.protocol !== "https:") return [];
  const { warning, failed } = checksOf("certificates");
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const what = `The certificate of ${url.host}`;
  const socket = connect({ host, port: Number(url.port || 443), servername: isIP(host) ? undefined : host });
  try {
    await once(socket, "secureConnect", { signal: AbortSignal.timeout(PATIENCE_MS) });
    return [checkCertificate(what, new Date(socket.getPeerCertificate().valid_to), clock.real(), WEB_WARNING_DAYS)];
  } catch (error) {
    if (socket.authorizationError) return [failed(`${what} is not trusted: ${(error as Error).message}.`)];
    // A machine behind a proxy may have no way to its own public address.
    return [warning(`${what} was not checked, since REHITA_URL cannot be reached from here over TLS.`)];
  } finally {
    socket.destroy();
  }
}

export async function checkWorker({ db, clock }: Platform): Promise<Check[]> {
  const { ok, warning } = checksOf("worker");
  const { checkedAt } = (await db.connectionCheck.aggregate({ _max: { checkedAt: true } }))._max;
  const failing = await db.routine.findMany({ where: { failure: { not: null } }, orderBy: { name: "asc" } });
  const troubles = failing.map(({ name, failure }) => warning(`The routine “${name}” is failing. ${failure}`));
  if (!checkedAt) return [warning("No worker has checked a connection yet."), ...troubles];
  const words = `A connection was last checked at ${spellDateAndTime(checkedAt)}.`;
  const silent = clock.real().getTime() - checkedAt.getTime() > SILENCE_MS;
  return [silent ? warning(`${words} A worker does that every minute, so none is running.`) : ok(words), ...troubles];
}
