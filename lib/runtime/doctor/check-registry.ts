import { DAY_MS } from "@/lib/platform/calendar";
import type { Connection } from "@/lib/platform/database";
import { spellDate } from "@/lib/platform/spell-date";
import { probe } from "@/lib/portfolio/connections/check-connection";
import { keyHealth, longestLived, WARNING_DAYS } from "@/lib/portfolio/connections/key-expiry";
import { describeSealedKey } from "@/lib/portfolio/connections/require-connection";
import { readCertificates } from "@/lib/registry/certificates";
import type { KeyFacts } from "@/lib/registry/connection-setup";
import type { Portal } from "@/lib/registry/operations/portal";
import { setupFor } from "@/lib/registry/setups";
import { storedResult, storedSettings } from "@/lib/registry/stored";
import { orFailure } from "./check-installation";
import { type Check, checkCertificate, checksOf } from "./checks";

/** Signatures from further ahead than a few minutes are refused, by us and by registries. */
const MAX_SKEW_SECONDS = 60;

/** One connection, in whatever protocol. It sends one harmless query. */
export async function checkRegistry(portal: Portal, connection: Connection): Promise<Check[]> {
  return [
    ...(await orFailure("keys", () => checkKeys(portal, connection))),
    ...checkAuthorities(connection, portal.clock.real()),
    ...(await checkRegistryClock(portal, connection)),
    ...(await orFailure("connection", () => checkAnswer(portal, connection))),
  ];
}

async function checkKeys(portal: Portal, connection: Connection): Promise<Check[]> {
  const { ok, warning, failed } = checksOf("keys");
  const now = portal.clock.real();
  function judge(what: string, key: KeyFacts | null | undefined): Check[] {
    if (!key) return [];
    const health = keyHealth(key, now);
    const expiry = key.expiresAt && spellDate(key.expiresAt);
    if (health === "unusable") return [failed(`${what} is ${key.status}. Replace it in Settings.`)];
    if (health === "expiring") return [warning(`${what} expires on ${expiry}. Replace it in Settings.`)];
    return [ok(expiry ? `${what} is good until ${expiry}.` : `${what} is good, and never expires.`)];
  }
  const setup = setupFor(connection.protocol);
  const theirs = await setup.registryKeys(connection.settings, now);
  return [
    ...judge(
      `Our ${setup.key.noun} for ${connection.name}`,
      await describeSealedKey(portal, connection, connection.sealedCredentials),
    ),
    ...judge(`The key of ${connection.name}`, longestLived(theirs)),
  ];
}

/** Each setting that holds certificates, as PEM. An old one does no harm beside its successor. */
function checkAuthorities({ name, settings }: Connection, now: Date): Check[] {
  return Object.values(storedSettings.parse(settings)).flatMap((value) => {
    if (typeof value !== "string" || !value.includes("-----BEGIN CERTIFICATE-----")) return [];
    const what = `The certificate stored for ${name}`;
    const expiries = readCertificates(Buffer.from(value))?.map(({ validTo }) => Date.parse(validTo));
    if (!expiries) return checksOf("certificates").failed(`${what} cannot be read.`);
    return checkCertificate(what, new Date(Math.max(...expiries)), now, WARNING_DAYS);
  });
}

/** A registry dates each write, which by our own clock it did between our sending it and our recording it. */
async function checkRegistryClock({ db, clock }: Portal, { id, name }: Connection): Promise<Check[]> {
  const { ok, warning } = checksOf("clock");
  const last = await db.operation.findFirst({
    where: { connectionId: id, state: "done" },
    orderBy: { position: "desc" },
  });
  const at = Date.parse(storedResult.parse(last?.result ?? null)?.at ?? "");
  if (!last?.sentAt || !last.settledAt || !at) return [];
  if ((await clock.now()).getTime() - last.settledAt.getTime() > 7 * DAY_MS) return [];
  const seconds = Math.round(Math.max(last.sentAt.getTime() - at, at - last.settledAt.getTime()) / 1_000);
  if (seconds <= MAX_SKEW_SECONDS) return [ok(`At the last write, ${name} agreed with us.`)];
  const way = at > last.settledAt.getTime() ? "ahead of" : "behind";
  return [warning(`At the last write, ${name} was ${seconds} seconds ${way} us. Keep this machine on NTP.`)];
}

async function checkAnswer(portal: Portal, connection: Connection): Promise<Check[]> {
  const { ok, failed } = checksOf("connection");
  const found = await probe(portal, connection, connection.sealedCredentials);
  if (found.ok) return [ok(`${connection.name} answers, and knows us as registrar ${found.registrar.registrarId}.`)];
  return [failed([`${connection.name}:`, found.fault.message, found.fault.advice].filter(Boolean).join(" "))];
}
