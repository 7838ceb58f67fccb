import { expect } from "vitest";
import type { Contact, DsRecord, NameServer } from "@/lib/registry/model";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Registry } from "@/lib/registry/registry";
import type { DomainChanges, Write } from "@/lib/registry/writes";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones } from "@/lib/registry/zones/served-zones";
import type { AccountName } from "@/sandbox/setup/accounts";
import { openAdapter } from "./open-adapter";
import { Counter } from "./registry-counter";
import { standingCharges } from "./registry-ledger";
import type { TestSandbox } from "./sandbox";
import { TestRegistrar } from "./sandbox-registrar";

/** Who holds a domain, unless a test says otherwise. */
export const holder: Contact = {
  name: "Tāne Whārangi",
  email: "tane@example.com",
  phone: { countryCode: "64", areaCode: "9", localNumber: "5550100" },
  address: { line1: "1 Example Road", city: "Whangārei", postcode: "0110", country: "NZ" },
  privacy: false,
};

export interface Order {
  termMonths?: number;
  /** A handle's id, or how the registrant differs from `holder`. */
  registrant?: string | Partial<Contact>;
  privacy?: boolean;
  registrantRef?: string;
  nameServers?: NameServer[];
  dsRecords?: DsRecord[];
}

const WRITES_PER_SEND = 100;
const WRONG_CODE = 2202;

/**
 * An account at the sandbox, used behind the portal's back over whichever protocol serves .nz. Names are in their
 * xn-- form, and a refusal fails the test. It has an adapter of its own, so the portal logs and counts none of it.
 */
export class SandboxAccount extends Counter {
  /** The same account on the wire, for what only the SRS has. `sandbox.epp` is that for EPP. */
  readonly srs: TestRegistrar;
  readonly #handles = new Map<string, string>();

  private constructor(
    portal: Portal,
    registry: Registry,
    policy: ZonePolicy,
    private readonly sandbox: TestSandbox,
    private readonly account: AccountName,
  ) {
    super(portal, registry, policy);
    this.srs = new TestRegistrar(sandbox.clients[account]);
  }

  static async signIn(portal: Portal, sandbox: TestSandbox, account: AccountName) {
    const policies = (await servedZones(portal.db)).map(({ policy }) => policy);
    const registry = await openAdapter(sandbox.connections, account, policies, () => portal.clock.now());
    const policy = policies.find(({ zone }) => zone === "nz")!;
    return new SandboxAccount(portal, registry, policy, sandbox, account);
  }

  /** For a year, with no name servers. It gives a code that will move the name. */
  async register(name: string, order: Order = {}): Promise<string> {
    const { issuedCode } = await this.do(await this.#creation(name, order));
    return issuedCode ?? this.newCode(name);
  }

  async registerAll(names: string[]): Promise<void> {
    for (let at = 0; at < names.length; at += WRITES_PER_SEND) {
      const writes = [];
      for (const name of names.slice(at, at + WRITES_PER_SEND)) writes.push(await this.#creation(name, {}));
      await this.doAll(writes);
    }
  }

  async renew(name: string, termMonths = 12) {
    await this.do(await this.renewal(name, termMonths));
  }

  async update(name: string, changes: DomainChanges) {
    await this.do({ type: "updateDomain", name, changes });
  }

  async cancel(name: string) {
    await this.do({ type: "cancelDomain", name });
  }

  async restore(name: string) {
    await this.do({ type: "restoreDomain", name });
  }

  /** Takes the name from the account that has it. */
  async transfer(name: string, code: string) {
    await this.do({ type: "transferDomain", name }, code);
  }

  async newCode(name: string): Promise<string> {
    return (await this.do({ type: "issueTransferCode", name })).issuedCode!;
  }

  async deleteHandle(handleId: string) {
    await this.do({ type: "deleteHandle", handleId, contact: holder });
  }

  /** A domain that must be this account's. */
  async details(name: string) {
    const domain = await this.domain(name);
    expect(domain, `${name} at the registry`).toBeDefined();
    return domain!;
  }

  /** Whether privacy belongs to the domain or to its registrant. */
  async isPrivate(name: string) {
    const { privacy, contacts } = await this.details(name);
    return privacy ?? contacts.registrant!.privacy;
  }

  /** Whether this code would bring another account's domain here. Nothing moves. */
  async couldTake(name: string, code: string): Promise<boolean> {
    expect(await this.domain(name), `${name} must be another account's`).toBeUndefined();
    if (this.policy.transferCode.checkable) return this.registry.checkTransferCode(name, code);
    // Only a transfer tests a code. The sandbox looks at the code first, and then refuses this term.
    const period = { value: 99, unit: "years" } as const;
    const transfer = { type: "domain:transfer", operation: "request", name, authCode: code, period } as const;
    return (await this.sandbox.epp[this.account].send(transfer)).response.code !== WRONG_CODE;
  }

  /** What the registry has charged us and not refunded, oldest first. */
  charges() {
    expect(this.account, "only our own charges can be read").toBe("registrar");
    return standingCharges(this.sandbox);
  }

  async #creation(name: string, { registrant = {}, privacy = false, ...order }: Order): Promise<Write> {
    const isDomainPrivacy = this.policy.privacy === "domain";
    const given =
      typeof registrant === "string"
        ? { handleId: registrant }
        : await this.#assign({ ...holder, privacy: privacy && !isDomainPrivacy, ...registrant });
    return {
      ...{ type: "createDomain", name, termMonths: 12, nameServers: [], dsRecords: [], ...order },
      ...{ registrantRef: order.registrantRef!, contacts: { registrant: given } },
      ...(isDomainPrivacy && { privacy }),
    };
  }

  async #assign(contact: Contact) {
    if (this.policy.can.inlineContacts) return { inline: contact };
    const key = JSON.stringify(contact);
    if (!this.#handles.has(key)) this.#handles.set(key, await this.newHandle(contact));
    return { handleId: this.#handles.get(key)! };
  }
}
