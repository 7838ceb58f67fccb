import { isIP } from "node:net";
import { invalidField } from "@/sandbox/engine/refusal";
import { RegistryRefusal } from "@/sandbox/engine/registry-refusal";

export interface ListName {
  resource: string;
  list: string;
}

export interface Entry {
  address?: string | null;
  domainName?: string | null;
  registrarId?: number | null;
  comment?: string | null;
  effectiveAt?: Date;
}

/** A list exists while it has an entry. */
export interface AccessList extends ListName {
  type: string;
  entries: Entry[];
}

/** An address, or a network with its prefix length. */
export function isNetwork(text: string): boolean {
  const [, address = "", prefix = "0"] = /^([^/%]+)(?:\/(0|[1-9]\d{0,2}))?$/.exec(text) ?? [];
  const family = isIP(address);
  return family !== 0 && Number(prefix) <= (family === 4 ? 32 : 128);
}

/** Gives the entry as it is stored, with the type of list that can hold it. */
export function checkEntry(given: Entry): Entry & { type: string } {
  const address = given.address?.trim() || null;
  const domainName = given.domainName?.trim().toLowerCase() || null;
  const registrarId = given.registrarId ?? null;
  const parts = [registrarId !== null && "registrar", address && "ip", domainName && "domain"].filter(Boolean);

  if (parts.length === 0 || (address && domainName)) throw new RegistryRefusal("bad-list-entry");
  if (address && !isNetwork(address)) throw new RegistryRefusal("bad-address", address);
  if (domainName && !/^[a-z0-9.-]{1,253}$/.test(domainName)) throw invalidField(domainName, "domainName");
  return { ...given, address, domainName, registrarId, type: parts.join("_") };
}
