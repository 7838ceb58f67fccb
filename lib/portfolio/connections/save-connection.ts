import { randomUUID } from "node:crypto";
import { addStarterPrices } from "@/lib/accounts/billing/set-price";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Change } from "@/lib/platform/change";
import { type Connection, Prisma, toJson, type Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { openRegistry } from "@/lib/registry/registries";
import { setupFor } from "@/lib/registry/setups";
import { storedSettings } from "@/lib/registry/stored";
import { asReading, type PolicyReading, requireZone, storeReading } from "@/lib/registry/zones/refresh-policy";
import {
  policyFor,
  templateFor,
  usualBillingTimeZone,
  usualPace,
  usualWholesale,
} from "@/lib/registry/zones/served-zones";
import { openCredentials } from "./require-connection";

export interface ConnectionDetails {
  zone: string;
  name: string;
  protocol: string;
  /** Whatever the protocol's adapter needs. Every protocol names our account there in `registrarId`. */
  settings: { registrarId: string };
  /** Left out, the stored ones stay. */
  credentials?: object;
  requestsPerSecond?: number;
  billingTimeZone?: string;
  /** If the registry publishes no rules for the zone, start it from the usual gTLD ones. */
  fromTemplate?: boolean;
}

interface SavedConnection {
  id: string;
  replaced: boolean;
  /** The other zones that it serves. */
  alsoServes: string[];
  /** The zone had no prices, and was given the starter list. */
  starterPrices: boolean;
}

/** A save that comes from a form. */
interface ConnectionEdit {
  /** The revision that the form opened with, or null if the zone had no connection. */
  revision: number | null;
  changes: Change[];
}

type Stored = Connection & { zones: { name: string }[] };

/** A connection's own time-out may be minutes, which nobody would wait for a save. */
const PATIENCE_MS = 15_000;

const registrarOf = (settings: unknown): string => storedSettings.parse(settings).registrarId;

function accountOf({ protocol, settings }: { protocol: string; settings: unknown }): string {
  const { url, host, port, registrarId } = storedSettings.parse(settings);
  return JSON.stringify([protocol, url, host, port, registrarId]);
}

/** Some registries know an account by another name than its login. A slip in that name leaves the account the same. */
function hasSameLogin(stored: Connection, details: ConnectionDetails): boolean {
  const [was, now] = [storedSettings.parse(stored.settings), storedSettings.parse(details.settings)];
  return now.user !== undefined && ["user", "host", "port"].every((setting) => was[setting] === now[setting]);
}

/** The connection, if there is one, that has this address and account. */
export async function findSameAccount(
  db: Transaction,
  details: Pick<ConnectionDetails, "protocol" | "settings">,
): Promise<Connection | undefined> {
  return (await db.connection.findMany()).find((stored) => accountOf(stored) === accountOf(details));
}

/** `old` serves the zone now. `target` is the one to write to: `old` with new details, or one for the same account. */
async function findStored(db: Transaction, details: ConnectionDetails): Promise<{ old?: Stored; target?: Stored }> {
  const all = await db.connection.findMany({ include: { zones: { select: { name: true } } }, orderBy: { id: "asc" } });
  const old = all.find(({ zones }) => zones.some(({ name }) => name === details.zone));
  if (
    old?.protocol === details.protocol &&
    (registrarOf(old.settings) === details.settings.registrarId || hasSameLogin(old, details))
  ) {
    return { old, target: old };
  }
  const same = all.find((stored) => accountOf(stored) === accountOf(details));
  return { old, target: same ?? (old?.zones.length === 1 ? old : undefined) };
}

/** On a client of its own, since the details are not stored yet. */
async function readRules(platform: Platform, details: ConnectionDetails, target?: Stored): Promise<PolicyReading> {
  const credentials = details.credentials ?? (target && openCredentials(platform, target.sealedCredentials));
  const requestsPerSecond = details.requestsPerSecond ?? target?.requestsPerSecond ?? usualPace(details.protocol);
  const connection = { ...details, id: target?.id ?? randomUUID(), requestsPerSecond, credentials };
  return asReading(async () => {
    const registry = await openRegistry(platform, connection);
    const timer = setTimeout(() => registry.close(), PATIENCE_MS);
    try {
      return await registry.readPolicy(details.zone);
    } finally {
      clearTimeout(timer);
      registry.close();
    }
  });
}

/** Under another account or protocol, the registry would have no record of our open writes, and they would go twice. */
async function leaveAccount(tx: Transaction, old: Stored, details: ConnectionDetails, field: string): Promise<void> {
  const { zone, protocol, settings } = details;
  const where = { connectionId: old.id };
  const corrects = old.protocol === protocol && hasSameLogin(old, details);
  const inZone = corrects || old.zones.length === 1 ? undefined : { endsWith: `.${zone}` };
  const used =
    (await tx.domain.findFirst({ where: { ...where, name: inZone } })) ??
    (!corrects && (await tx.operation.findFirst({ where: { ...where, subject: inZone } })));
  if (used && old.protocol !== protocol) {
    const [from, to] = [old.protocol.toUpperCase(), protocol.toUpperCase()];
    throw new Problem(
      `This portal's .${zone} domains and books were kept over ${from}, and cannot move to ${to}. ` +
        `Export its customers and domains, and import them into a new data folder that uses ${to}.`,
    );
  }
  if (used) {
    const ids = `${registrarOf(old.settings)}, not ${settings.registrarId}`;
    throw new Problem(`This portal's .${zone} domains belong to registrar ${ids}.`, { field });
  }
  if (corrects) return;
  await tx.zone.update({ where: { name: zone }, data: { published: Prisma.DbNull, overrides: {}, readAt: null } });
  if (old.zones.length > 1) return;
  await tx.registrarAccount.deleteMany({ where });
  await tx.connectionCheck.deleteMany({ where });
  if (old.protocol === protocol) return;
  await tx.stagedKey.deleteMany({ where });
  await tx.handle.deleteMany({ where });
}

async function dropConnection(tx: Transaction, id: string): Promise<void> {
  const where = { connectionId: id };
  await tx.stagedKey.deleteMany({ where });
  await tx.handle.deleteMany({ where });
  await tx.job.deleteMany({ where: { sync: where } });
  await tx.connection.delete({ where: { id } });
}

/** Our charges are sorted into months again. The registry's lines were given their days as they came, and cannot be. */
async function recutMonths(tx: Transaction, connectionId: string): Promise<void> {
  await lock(tx, "ledger", connectionId);
  const where = { connectionId };
  if ((await tx.registryLine.findFirst({ where })) ?? (await tx.closedMonth.findFirst({ where }))) {
    const message = "This cannot change once the registry's charges have been fetched or imported.";
    throw new Problem(message, { field: "billingTimeZone" });
  }
  await tx.$executeRaw`
    INSERT INTO "MatchDue" ("connectionId", "domainName")
    SELECT DISTINCT "connectionId", "domainName" FROM "Match" WHERE "connectionId" = ${connectionId}::uuid`;
}

function lackOfRules({ zone, protocol }: ConnectionDetails, reading: PolicyReading): Problem {
  const why =
    "failure" in reading
      ? `they could not be read from the registry. ${reading.failure}`
      : "the registry publishes none.";
  const offer = templateFor(protocol, zone) ? " You can start it from the template of usual gTLD rules." : "";
  return new Problem(`Rehita has no rules for .${zone} over ${protocol.toUpperCase()}, and ${why}${offer}`, {
    field: "zone",
  });
}

/**
 * Stores a zone's connection, or replaces its details, and reads the zone's rules. A zone with the same address and
 * account as another shares its connection. Without an actor, no audit entry is made.
 */
export async function saveConnection(
  platform: Platform,
  actor: Actor | undefined,
  details: ConnectionDetails,
  edit?: ConnectionEdit,
): Promise<SavedConnection> {
  const { db, secrets, clock } = platform;
  const { zone, name, protocol, settings, credentials } = details;
  const sealedCredentials = credentials && secrets.seal(JSON.stringify(credentials));
  const reading = await readRules(platform, details, (await findStored(db, details)).target);
  const at = await clock.now();

  return db.$transaction(async (tx) => {
    await lock(tx, "connections");
    const { old, target } = await findStored(tx, details);
    if (edit && edit.revision !== (old?.revision ?? null)) {
      const what = edit.revision === null ? "already has a connection" : "was changed after you opened this form";
      throw new Problem(`.${zone} ${what}. Reload the page to see it.`);
    }
    // A zone with neither built-in nor published rules can only have been started from the template.
    const wasTemplate = old?.protocol === protocol && !(await requireZone(tx, zone)).published;
    const hasTemplate = (details.fromTemplate || wasTemplate) && templateFor(protocol, zone);
    if (old && (old.protocol !== protocol || registrarOf(old.settings) !== settings.registrarId)) {
      await leaveAccount(tx, old, details, edit ? "values.registrarId" : "registrarId");
    }
    const fresh = target?.protocol !== protocol;
    if (fresh && !sealedCredentials) throw new Error("A new connection needs credentials");
    const requestsPerSecond = details.requestsPerSecond ?? (fresh ? usualPace(protocol) : undefined);
    const billingTimeZone = details.billingTimeZone ?? (fresh ? usualBillingTimeZone(protocol) : undefined);
    if (target && billingTimeZone && billingTimeZone !== target.billingTimeZone) await recutMonths(tx, target.id);
    const whole = setupFor(protocol).withDefaults?.(settings, fresh ? undefined : target.settings) ?? settings;
    const data = { name, protocol, settings: toJson(whole), sealedCredentials, requestsPerSecond, billingTimeZone };
    const { id } = target
      ? await tx.connection.update({ where: { id: target.id }, data: { ...data, revision: { increment: 1 } } })
      : await tx.connection.create({ data: { ...data, sealedCredentials: sealedCredentials ?? "" } });
    const served = { connectionId: id };
    const row = await tx.zone.upsert({ where: { name: zone }, create: { name: zone, ...served }, update: served });
    if (old && old.id !== id && old.zones.length === 1) await dropConnection(tx, old.id);

    const { state } = await storeReading(tx, zone, reading, at);
    if (state !== "read" && !row.published && !policyFor(protocol, zone) && !hasTemplate) {
      throw lackOfRules(details, reading);
    }
    // What the old settings gave says nothing of the new ones.
    if (edit?.changes.length) await tx.connectionCheck.deleteMany({ where: served });
    if (actor) {
      const summary = `${old ? "Changed" : "Added"} the connection for .${zone}`;
      const subject = `connection:${id}`;
      await audit(tx, { at, actor, event: "connection.save", subject, summary, changes: edit?.changes });
    }
    const alsoServes = (target?.zones ?? []).map((each) => each.name).filter((each) => each !== zone);
    return {
      id,
      replaced: Boolean(old),
      alsoServes,
      starterPrices: await addStarterPrices(tx, zone, usualWholesale(protocol, zone)),
    };
  });
}
