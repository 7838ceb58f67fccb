import { randomUUID } from "node:crypto";
import { test as base } from "vitest";
import {
  type Action,
  type ActionName,
  encodeDocument,
  isWrite,
  type Reply,
  type SrsClient,
  type SrsResponse,
} from "@/lib/registry/protocols/srs";
import { person } from "./person";
import { startTestSandbox, type TestSandbox } from "./sandbox";

/** Midday on 10 March 2027 in New Zealand, a few weeks before daylight saving ends. */
export const START = new Date("2027-03-10T12:00:00+13:00");

export { person };

export const everyField = {
  ...{ Status: true, NameServers: true, DNSSEC: true, Delegate: true, Term: true, RegistrantRef: true },
  ...{ RegistrantContact: true, AdminContact: true, TechnicalContact: true, DefaultContacts: true },
  ...{ RegisteredDate: true, LockedDate: true, BilledUntil: true, CancelledDate: true, EffectiveFrom: true },
  ...{ RegistrarId: true, RegistrarName: true, LastActionId: true, ChangedByRegistrarId: true, AuditText: true },
};

type Fields<Name extends ActionName> = Partial<Omit<Action<Name>, "Action">>;

/** One account at the sandbox. It sends what it is given unchecked, so that the refusals are the registry's. */
export class TestRegistrar {
  constructor(readonly client: SrsClient) {}

  async respond<Name extends ActionName>(name: Name, fields: Fields<Name> = {}, actingFor?: string) {
    const action = { Action: name, ...fields } as Action;
    const Actions = [isWrite(action) ? { ...action, ActionId: action.ActionId ?? randomUUID() } : action];
    const VerMajor = name === "BuildDnsZoneFiles" || name === "GenerateDomainReport" ? "5" : "8";
    const envelope = { Root: "NZSRSRequest", VerMajor, VerMinor: "0", RegistrarId: actingFor } as const;
    const { results } = await this.client.sendXml(encodeDocument({ ...envelope, Actions }), { validate: false });
    return results[0]!.response as SrsResponse;
  }

  /** A refusal throws an Error whose message is the error's id and its details. */
  async send<Name extends ActionName>(name: Name, fields: Fields<Name> = {}, actingFor?: string) {
    const response = await this.respond(name, fields, actingFor);
    if (response.Error) throw new Error([response.Error.ErrorId, ...(response.Error.ErrorDetails ?? [])].join(" | "));
    return response as Reply<Name>;
  }

  async create(DomainName: string, fields: Fields<"DomainCreate"> = {}) {
    return (await this.send("DomainCreate", { DomainName, Term: 12, RegistrantContact: person, ...fields })).Domain[0];
  }

  async update(name: string, fields: Fields<"DomainUpdate">) {
    return (await this.send("DomainUpdate", { DomainNameFilter: [name], ...fields })).Domain[0]!;
  }

  async details(name: string) {
    return (await this.send("DomainDetailsQry", { DomainNameFilter: [name], FieldList: everyField })).Domain[0]!;
  }

  async names(filter: Fields<"DomainDetailsQry">) {
    return (await this.send("DomainDetailsQry", filter)).Domain.map(({ DomainName }) => DomainName);
  }

  async whois(DomainName: string) {
    return (await this.send("Whois", { DomainName })).Domain[0];
  }

  async isValid(DomainName: string, UDAI: string | undefined) {
    return (await this.send("UDAIValidQry", { DomainName, UDAI })).UDAIValid.Valid;
  }

  /** Oldest first. */
  async charges(filter: Fields<"RegistrarAccountQry"> = {}) {
    return (await this.send("RegistrarAccountQry", filter)).BillingTrans.toReversed();
  }

  /** What others have done, and is not yet acknowledged. */
  async news() {
    const { Message } = await this.send("GetMessages", { QueueMode: true, TypeFilter: [{ Type: "third-party" }] });
    return Message.map(({ Response }) => Response);
  }
}

/** Each test gets a sandbox of its own, whose clock stands at START until the test sets it. */
export const test = base.extend<{
  clock: { now: Date };
  sandbox: TestSandbox;
  us: TestRegistrar;
  rival: TestRegistrar;
  registry: TestRegistrar;
}>({
  clock: ({}, use) => use({ now: START }),
  sandbox: async ({ clock }, use) => {
    const sandbox = await startTestSandbox({ realTime: () => clock.now });
    await use(sandbox);
    await sandbox.stop();
  },
  us: ({ sandbox }, use) => use(new TestRegistrar(sandbox.clients.registrar)),
  rival: ({ sandbox }, use) => use(new TestRegistrar(sandbox.clients.rival)),
  registry: ({ sandbox }, use) => use(new TestRegistrar(sandbox.clients.registry)),
});
