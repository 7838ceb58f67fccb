import type { Connection } from "@/lib/platform/database";
import { heldOffSince } from "@/lib/registry/breaker";
import type { KeyFacts, KeyForm, SettingField, SettingValues } from "@/lib/registry/connection-setup";
import type { Fault } from "@/lib/registry/model";
import type { Portal } from "@/lib/registry/operations/portal";
import { setupFor, setups } from "@/lib/registry/setups";
import { storedRegistrar, faultOf } from "@/lib/registry/stored";
import { usualBillingTimeZone, usualPace } from "@/lib/registry/zones/served-zones";
import { describeSealedKey } from "./require-connection";

export interface ConnectionForm {
  fields: SettingField[];
  values: SettingValues;
  billingTimeZone: string;
  key: KeyForm;
}

/** A connection without its secrets, fit to send to a browser. */
export interface ConnectionView extends Pick<Connection, "id" | "name" | "revision" | "requestsPerSecond"> {
  protocolLabel: string;
  zones: string[];
  /** More of its registry's zones can be added. */
  learnsZones: boolean;
  details: Record<string, string>;
  /** Where the account is paid in advance, as the registry last gave it. */
  balance: { cents: number; at: Date } | null;
  form: ConnectionForm;
  ourKey: KeyFacts;
  stagedKey: KeyFacts | null;
  registryKeys: KeyFacts[];
  /** Null until it is first checked. */
  check: { checkedAt: Date; downSince: Date | null; fault: Fault | null } | null;
  /** Set while it has stopped answering, and calls to it fail at once. */
  heldOffSince: Date | null;
}

export async function listConnections(portal: Portal): Promise<ConnectionView[]> {
  const { db, clock } = portal;
  const [connections, checks, stagedKeys, accounts, breakers] = await Promise.all([
    db.connection.findMany({
      include: { zones: { select: { name: true }, orderBy: { name: "desc" } } },
      orderBy: { id: "asc" },
    }),
    db.connectionCheck.findMany(),
    db.stagedKey.findMany(),
    db.registrarAccount.findMany(),
    db.breaker.findMany(),
  ]);
  return Promise.all(
    connections.map(async (connection) => {
      const { id, name, revision, requestsPerSecond, billingTimeZone, settings } = connection;
      const setup = setupFor(connection.protocol);
      const check = checks.find(({ connectionId }) => connectionId === id);
      const staged = stagedKeys.find(({ connectionId }) => connectionId === id);
      const account = accounts.find(({ connectionId }) => connectionId === id);
      const cents = storedRegistrar.optional().parse(account?.record)?.balanceCents;
      return {
        id,
        name,
        revision,
        requestsPerSecond,
        protocolLabel: setup.label,
        zones: connection.zones.map((zone) => zone.name),
        learnsZones: setup.learnsZones,
        details: await setup.describe(settings),
        balance: account && cents !== undefined ? { cents, at: account.observedAt } : null,
        form: { fields: setup.fields, values: setup.valuesOf(settings), billingTimeZone, key: setup.key },
        ourKey: await describeSealedKey(portal, connection, connection.sealedCredentials),
        stagedKey: staged ? await describeSealedKey(portal, connection, staged.sealedCredentials) : null,
        registryKeys: await setup.registryKeys(settings, clock.real()),
        check: check ? { ...check, fault: faultOf(check) } : null,
        heldOffSince: heldOffSince(
          breakers.find(({ connectionId }) => connectionId === id),
          connection,
        ),
      };
    }),
  );
}

export interface ConnectionOffer {
  protocol: string;
  protocolLabel: string;
  /** Empty when the admin is to name it. */
  zone: string;
  requestsPerSecond: number;
  form: ConnectionForm;
}

/** Each way to connect a zone that has no connection yet. */
export function offerConnections(connections: ConnectionView[]): ConnectionOffer[] {
  const served = connections.flatMap(({ zones }) => zones);
  return [...setups].flatMap(([protocol, setup]) =>
    [...setup.zones, ...(setup.learnsZones ? [""] : [])]
      .filter((zone) => !served.includes(zone))
      .map((zone) => ({
        protocol,
        protocolLabel: setup.label,
        zone,
        requestsPerSecond: usualPace(protocol),
        form: {
          fields: setup.fields.filter((field) => !field.editOnly),
          values: setup.valuesOf(),
          billingTimeZone: usualBillingTimeZone(protocol),
          key: setup.key,
        },
      })),
  );
}
