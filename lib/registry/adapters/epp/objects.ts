import { incomplete } from "@/lib/registry/adapters/faults";
import {
  contactRoles,
  type DomainContacts,
  type DomainRecord,
  type HandleRecord,
  type NameServer,
  type Transfer,
} from "@/lib/registry/model";
import type * as epp from "@/lib/registry/protocols/epp";
import { isRegistryUnavailable, RegistryUnavailable } from "@/lib/registry/registry";
import type { Witness } from "@/lib/registry/writes";
import { NO_SUCH_OBJECT, NOT_OURS_TO_READ } from "./faults";
import {
  contactIdsOf,
  type DomainInfo,
  readAddresses,
  readHandle,
  readName,
  readState,
  readTransfer,
} from "./from-wire";
import { dataOf, type Link } from "./link";

const NO_TRANSFER = 2301;

export function isInside(host: string, domainName: string): boolean {
  return host === domainName || host.endsWith(`.${domainName}`);
}

/** Reads the registry's objects, and joins a domain to its contacts and hosts. It reads each contact once. */
export class Objects {
  readonly #contacts = new Map<string, Promise<HandleRecord | undefined>>();

  constructor(readonly link: Link) {}

  /** "hidden" when it is another registrar's, and the registry will say no more. */
  async anyDomain(name: string, witness?: Witness): Promise<DomainInfo | "hidden" | undefined> {
    const command = { type: "domain:info", name, hosts: "all" } as const;
    const answer = await this.link.ask(command, [NO_SUCH_OBJECT, ...NOT_OURS_TO_READ], witness);
    if (!answer.ok) return answer.response.code === NO_SUCH_OBJECT ? undefined : "hidden";
    const data = dataOf(answer, name);
    if (!data.sponsor || readName(data.name ?? "") !== name) throw incomplete(name);
    return { ...data, extensions: answer.response.extensions };
  }

  /** For a name that we do not expect to hold. A registry that will not describe it still says whether it is free. */
  async othersDomain(name: string): Promise<DomainInfo | "hidden" | undefined> {
    try {
      return await this.anyDomain(name);
    } catch (error) {
      if (!isRegistryUnavailable(error) || !error.isFinal) throw error;
      const { results } = dataOf(await this.link.ask({ type: "domain:check", names: [name] }), name);
      return results.some((result) => result.available && readName(result.name) === name) ? undefined : "hidden";
    }
  }

  isOurs(found: DomainInfo | "hidden" | undefined): found is DomainInfo {
    return typeof found === "object" && this.link.isUs(found.sponsor);
  }

  async ourDomain(name: string, witness?: Witness): Promise<DomainInfo | undefined> {
    const found = await this.anyDomain(name, witness);
    return this.isOurs(found) ? found : undefined;
  }

  async record(info: DomainInfo): Promise<DomainRecord> {
    const name = readName(info.name);
    const { registeredAt, expiresAt, ...state } = readState(info, this.link.policyOf(name));
    if (!registeredAt || !expiresAt) throw incomplete(name);
    const contacts = await this.#contactsOf(info);
    const nameServers = await this.nameServers(info);
    const hosts = await this.#hostsUnder(info, nameServers);
    return { ...state, registeredAt, expiresAt, contacts, nameServers, hosts };
  }

  async nameServers(info: DomainInfo): Promise<NameServer[]> {
    const servers = info.hostAttributes.map(({ name, addresses }) => ({
      host: readName(name),
      addresses: readAddresses(addresses),
    }));
    for (const host of info.nameServers.map(readName)) {
      const glue = isInside(host, readName(info.name)) ? await this.host(host) : undefined;
      servers.push({ host, addresses: readAddresses(glue?.addresses ?? []) });
    }
    return servers;
  }

  async host(name: string, witness?: Witness): Promise<epp.Host | undefined> {
    const answer = await this.link.ask({ type: "host:info", name }, [NO_SUCH_OBJECT], witness);
    return answer.ok ? dataOf(answer, name) : undefined;
  }

  async contact(id: string, witness?: Witness): Promise<epp.Contact | undefined> {
    if (id.length < 3 || id.length > 16) return undefined;
    const answer = await this.link.ask({ type: "contact:info", id }, [NO_SUCH_OBJECT, ...NOT_OURS_TO_READ], witness);
    return answer.ok ? dataOf(answer, id) : undefined;
  }

  async ourContact(id: string, witness?: Witness): Promise<epp.Contact | undefined> {
    const contact = await this.contact(id, witness);
    return contact && this.link.isUs(contact.sponsor) ? contact : undefined;
  }

  /** Under a wrong id, every domain of ours would seem another registrar's. A contact that we have just made shows it. */
  requireOurId({ sponsor }: epp.Contact): void {
    if (this.link.isUs(sponsor)) return;
    throw new RegistryUnavailable({
      id: "WRONG_REGISTRAR_ID",
      message: `The registry knows us as ${sponsor}, but the connection's registrar id is ${this.link.context.registrarId}.`,
      advice: "An admin must correct it in Settings.",
      severe: true,
    });
  }

  /** The latest transfer of a name, if we are a party to it. */
  async transfer(name: string, witness?: Witness): Promise<Transfer | undefined> {
    const command = { type: "domain:transfer", operation: "query", name } as const;
    const answer = await this.link.ask(command, [NO_TRANSFER, NO_SUCH_OBJECT, ...NOT_OURS_TO_READ], witness);
    return answer.ok ? readTransfer(dataOf(answer, name), this.link.context.registrarId) : undefined;
  }

  /** Those that the domain uses have been read already. One that we may not read is listed, with no address. */
  async #hostsUnder(info: DomainInfo, nameServers: NameServer[]): Promise<NameServer[] | undefined> {
    if (!(await this.link.supports()).hosts || info.hostAttributes.length > 0) return undefined;
    const hosts = nameServers.filter(({ host }) => isInside(host, readName(info.name)));
    for (const name of info.childHosts.map(readName)) {
      if (hosts.some(({ host }) => host === name)) continue;
      const answer = await this.link.ask({ type: "host:info", name }, [NO_SUCH_OBJECT, ...NOT_OURS_TO_READ]);
      if (answer.response.code === NO_SUCH_OBJECT) continue;
      hosts.push({ host: name, addresses: answer.ok ? readAddresses(dataOf(answer, name).addresses) : [] });
    }
    return hosts;
  }

  async #contactsOf(info: DomainInfo): Promise<DomainContacts> {
    const ids = contactIdsOf(info);
    const contacts: DomainContacts = {};
    for (const role of contactRoles) {
      const handleId = ids[role];
      if (!handleId) continue;
      if (!this.#contacts.has(handleId)) {
        this.#contacts.set(
          handleId,
          this.contact(handleId).then((wire) => wire && readHandle(wire)),
        );
      }
      // Where a transfer leaves the contacts with the last registrar, we may know only their ids.
      const { contact = { name: "", email: "", privacy: false } } = (await this.#contacts.get(handleId)) ?? {};
      const isDefault = role !== "registrant" && handleId === ids.registrant;
      contacts[role] = { ...contact, handleId, isDefault: isDefault || undefined };
    }
    return contacts;
  }
}
