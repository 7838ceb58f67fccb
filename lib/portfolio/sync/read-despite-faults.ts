import type { DomainRecord } from "@/lib/registry/model";
import { isRegistryUnavailable, type Registry } from "@/lib/registry/registry";

interface DomainsRead {
  records: Map<string, DomainRecord>;
  /** Why, by name. Such a domain may well be ours still. */
  unreadable: Map<string, string>;
}

/** Reads domains by name, so that one whose record the registry cannot give does not hold up the rest for ever. */
export async function readDespiteFaults(registry: Registry, names: string[]): Promise<DomainsRead> {
  const unreadable = new Map<string, string>();
  const read = async (some: string[]): Promise<Map<string, DomainRecord> | string> => {
    try {
      return await registry.readDomains(some);
    } catch (error) {
      if (!isRegistryUnavailable(error)) throw error;
      // This throws too if the fault is the whole registry's.
      await registry.readRegistrar();
      return error.fault.message;
    }
  };
  const all = await read(names);
  if (typeof all !== "string") return { records: all, unreadable };

  const records = new Map<string, DomainRecord>();
  for (const name of names) {
    const one = await read([name]);
    if (typeof one === "string") unreadable.set(name, one);
    else for (const [found, record] of one) records.set(found, record);
  }
  return { records, unreadable };
}
