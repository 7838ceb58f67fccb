import { addDays } from "@/lib/platform/calendar";
import { incomplete } from "@/lib/registry/adapters/faults";
import {
  clientLocks,
  type DomainContact,
  type DomainRecord,
  type HandleRecord,
  type NameServer,
} from "@/lib/registry/model";
import { errorCodes, type Payload, readDate } from "@/lib/registry/protocols/core";
import { EXPIRED_DAYS } from "./core-policy";
import { ask, isOurs, type Link } from "./link";
import { readContact, readStamp, readTransfer } from "./wire";

export function readHost(host: Payload): NameServer {
  return { host: host.get("domain-name")?.toLowerCase() ?? "", addresses: host.all("ip-address").filter(Boolean) };
}

/** One call's reads. A domain gives only handles, and many domains share them, so each is asked for once. */
export class Objects {
  readonly #shared = new Map<string, Promise<Payload | undefined>>();

  constructor(readonly link: Link) {}

  /** Whoever manages it. */
  async domain(name: string): Promise<Payload | undefined> {
    const absent = [errorCodes.noSuchDomain, errorCodes.nameNotAllowed];
    const { ok, payload } = await ask(this.link, "inquire domain", { "domain-name": name }, absent);
    if (ok && payload.get("domain-name")?.toLowerCase() !== name) throw incomplete(name);
    return ok ? payload : undefined;
  }

  shared(kind: "contact" | "host", handle: string): Promise<Payload | undefined> {
    const absent = [errorCodes.noSuchContact, errorCodes.noSuchHost];
    const found =
      this.#shared.get(handle) ??
      ask(this.link, `inquire ${kind}`, { handle }, absent).then(({ ok, payload }) => (ok ? payload : undefined));
    this.#shared.set(handle, found);
    return found;
  }

  async ourDomain(name: string): Promise<DomainRecord | undefined> {
    const domain = await this.domain(name);
    return domain && isOurs(this.link, domain) ? this.record(name, domain) : undefined;
  }

  async ourHandle(handleId: string): Promise<HandleRecord | undefined> {
    const contact = await this.shared("contact", handleId);
    if (!contact || !isOurs(this.link, contact)) return undefined;
    return { handleId, contact: readContact(contact), changed: readStamp(contact) };
  }

  async record(name: string, domain: Payload): Promise<DomainRecord> {
    const [registeredAt, expiresAt] = [readDate(domain.get("created")), readDate(domain.get("expiration-date"))];
    const state = domain.get("domain-state")?.toLowerCase();
    if (!registeredAt || !expiresAt || !state || !domain.get("managing-registrar-id")) throw incomplete(name);
    const changed = readStamp(domain);
    const nameServers = domain
      .all("ns-host")
      .filter(Boolean)
      .map(async (handle) => {
        const host = await this.shared("host", handle);
        if (!host) throw incomplete(name);
        return readHost(host);
      });
    const [admin, technical, ...servers] = await Promise.all([
      this.#contactOf(domain, "admin-contact"),
      this.#contactOf(domain, "tech-contact"),
      ...nameServers,
    ]);
    return {
      name,
      status: "active",
      registeredAt,
      expiresAt,
      // It is out of the zone, and only a renewal brings it back, which is what we call cancelled.
      ...(state === "expired" && {
        status: "cancelled",
        cancelledAt: expiresAt,
        graces: [{ kind: "redemption", endsAt: addDays(expiresAt, EXPIRED_DAYS).toISOString() }],
      }),
      lockedAt: state === "hold" ? (changed?.at ?? registeredAt) : undefined,
      // A hold here is a dispute. Nothing says that it takes the name out of the zone.
      registryBans: state === "hold" ? [...clientLocks] : undefined,
      delegated: state !== "reserved",
      // The owner is a copy, which no later change to its handle reaches. So it is given with none.
      contacts: { registrant: readContact(domain), ...(admin && { admin }), ...(technical && { technical }) },
      nameServers: servers,
      dsRecords: [],
      transferWaiting: readTransfer(domain, this.link.registrarId)?.state === "waiting",
      changed,
    };
  }

  /** After a transfer a contact is still the last registrar's. We cannot change it, so it too is given with no handle. */
  async #contactOf(domain: Payload, key: string): Promise<DomainContact | undefined> {
    const handleId = domain.get(key);
    const contact = handleId ? await this.shared("contact", handleId) : undefined;
    if (!contact) return undefined;
    const isDefault = handleId === domain.get("owner-contact-origin") || undefined;
    return { ...readContact(contact), handleId: isOurs(this.link, contact) ? handleId : undefined, isDefault };
  }
}
