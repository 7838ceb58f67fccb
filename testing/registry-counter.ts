import { expect } from "vitest";
import { newHandleId } from "@/lib/portfolio/handles/create-handle";
import type { Contact } from "@/lib/registry/model";
import type { Portal } from "@/lib/registry/operations/portal";
import { newActionId } from "@/lib/registry/operations/queue";
import type { Registry } from "@/lib/registry/registry";
import type { PendingWrite, Witness, Write } from "@/lib/registry/writes";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones } from "@/lib/registry/zones/served-zones";

export const nameServers = [
  { host: "ns1.example.net", addresses: [] },
  { host: "ns2.example.net", addresses: [] },
];

/** One zone's adapter, used as the journal uses it, but with no journal. */
export class Counter {
  /** Each request and reply that the adapter gave as evidence. */
  readonly evidence: string[] = [];
  readonly #witness: Witness = {
    sending: async ({ text }) => void this.evidence.push(text),
    received: async ({ text }) => void this.evidence.push(text),
  };

  protected constructor(
    readonly portal: Portal,
    readonly registry: Registry,
    readonly policy: ZonePolicy,
  ) {}

  static async open(portal: Portal, zone: string) {
    const { connectionId, policy } = (await servedZones(portal.db)).find(({ policy }) => policy.zone === zone)!;
    return new Counter(portal, await portal.registries.get(connectionId), policy);
  }

  name(label: string) {
    return `${label}.${this.policy.names.openEndings[0]}`;
  }

  get contact(): Contact {
    return {
      name: this.policy.contacts.text === "ascii" ? "Tane & <Sons>" : "Tāne & <Sons>",
      email: "tane@example.com",
      phone: { countryCode: "64", areaCode: "9", localNumber: "5550100" },
      address: { line1: "1 Example Road", city: "Nelson", postcode: "7010", country: "NZ" },
      privacy: false,
    };
  }

  pending(write: Write, transferCode?: string): PendingWrite {
    return { actionId: newActionId(), write, transferCode };
  }

  /** It stamps the write, so that sending it again is a second copy. */
  async send(pending: PendingWrite) {
    const [outcome] = await this.registry.send([{ ...pending }], () => this.#witness);
    pending.sentAt ??= await this.portal.clock.now();
    return outcome!;
  }

  enquire(pending: PendingWrite) {
    return this.registry.enquire(pending, this.#witness);
  }

  try(write: Write, transferCode?: string) {
    return this.send(this.pending(write, transferCode));
  }

  async do(write: Write, transferCode?: string) {
    const outcome = await this.try(write, transferCode);
    expect(outcome, `${write.type}: ${JSON.stringify(outcome)}`).toMatchObject({ state: "done" });
    return (outcome as Extract<typeof outcome, { state: "done" }>).result;
  }

  /** Together, where the protocol can carry several. */
  async doAll(writes: Write[]) {
    const pending = writes.map((write) => this.pending(write));
    const outcomes = await this.registry.send(pending, () => this.#witness);
    expect(outcomes.filter(({ state }) => state !== "done")).toEqual([]);
  }

  async newHandle(contact = this.contact, handleId = newHandleId()) {
    const { handle } = await this.do({ type: "createHandle", handleId, contact });
    return this.policy.contacts.registryGivesIds ? handle!.handleId : handleId;
  }

  registration(name: string, handleId: string): Write & { type: "createDomain" } {
    const contacts = Object.fromEntries(this.policy.contacts.roles.map((role) => [role, { handleId }]));
    return { type: "createDomain", name, termMonths: 12, registrantRef: "C1", contacts, nameServers, dsRecords: [] };
  }

  async renewal(name: string, termMonths = 12): Promise<Write> {
    const currentExpiry = (await this.domain(name))!.expiresAt.toISOString();
    return { type: "renewDomain", name, termMonths, currentExpiry };
  }

  async domain(name: string) {
    return (await this.registry.readDomains([name])).get(name);
  }

  async handle(handleId: string) {
    return (await this.registry.readHandles([handleId])).get(handleId);
  }

  /** Reads and acknowledges until the queue is empty. */
  async emptyQueue() {
    const notices = [];
    for (;;) {
      const shown = [];
      for await (const page of this.registry.readQueue()) shown.push(...page.map(({ notice }) => notice));
      if (shown.length === 0) return notices;
      notices.push(...shown);
      const faults = await this.registry.acknowledge([...new Set(shown.map(({ receipt }) => receipt!))]);
      expect(faults.filter(Boolean)).toEqual([]);
      expect(notices.length, "acknowledged messages keep coming").toBeLessThan(200);
    }
  }
}
