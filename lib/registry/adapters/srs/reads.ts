import { inBatches, severalAtOnce } from "@/lib/platform/lists";
import type { DomainRecord, HandleRecord, NameStatus } from "@/lib/registry/model";
import type * as srs from "@/lib/registry/protocols/srs";
import { type RegistryReads, RegistryUnavailable } from "@/lib/registry/registry";
import { faultOfError, faultOfFailure } from "./faults";
import { readDomain, readHandle, readStatus, readWhois } from "./from-wire";

const NAMES_PER_DOCUMENT = 100;
/** So that the registry answers one while we read another. */
const DOCUMENTS_AT_ONCE = 2;
const FILTERS_PER_QUERY = 50;

export const allFields: srs.FieldList = {
  Status: true,
  NameServers: true,
  DNSSEC: true,
  RegistrantContact: true,
  RegisteredDate: true,
  AdminContact: true,
  TechnicalContact: true,
  LockedDate: true,
  Delegate: true,
  RegistrarId: true,
  RegistrantRef: true,
  LastActionId: true,
  ChangedByRegistrarId: true,
  Term: true,
  BilledUntil: true,
  CancelledDate: true,
  AuditText: true,
  EffectiveFrom: true,
  DefaultContacts: true,
};

/** Runs a read, turning each way in which it can fail into RegistryUnavailable. */
export async function reading<Value>(read: () => Promise<Value>): Promise<Value> {
  try {
    return await read();
  } catch (failure) {
    throw new RegistryUnavailable(faultOfFailure(failure));
  }
}

export function replyOf<Name extends srs.ActionName>(result: srs.ActionResult<Name>): srs.Reply<Name> {
  if (!result.ok) throw new RegistryUnavailable(faultOfError(result.error));
  return result.response;
}

/** A record that lacks its dates must not pass for a domain that is not ours. */
function wholeDomain(domain: srs.Domain): DomainRecord {
  const record = readDomain(domain);
  if (record) return record;
  throw new RegistryUnavailable({
    id: "INCOMPLETE_RECORD",
    message: `The registry's record of ${domain.DomainName} has no status or dates that Rehita can read.`,
  });
}

function readNameStatus(name: string, result: srs.ActionResult<"Whois"> | undefined): NameStatus {
  if (!result) throw new Error(`No result for ${name}`);
  if (!result.ok) {
    const fault = faultOfError(result.error);
    if (/^(IDN_|INVALID_|DOMAIN_|MODERATED_)/.test(fault.id)) return { name, status: "barred", reason: fault.message };
    throw new RegistryUnavailable(fault);
  }
  const [domain] = result.response.Domain;
  const status = domain.Status === "Available" ? "available" : readStatus(domain);
  if (status) return { name, status };
  return { name, status: "barred", reason: `The registry lists this name as ${domain.Status ?? "not available"}.` };
}

export function srsReads(client: srs.SrsClient): RegistryReads {
  return {
    checkNames: (names) =>
      reading(async () => {
        const answers = await severalAtOnce(inBatches(names, NAMES_PER_DOCUMENT), DOCUMENTS_AT_ONCE, async (some) => {
          const results = await client.batch(
            some.map((DomainName): srs.Action<"Whois"> => ({ Action: "Whois", DomainName, FullResult: false })),
          );
          return some.map((name, index) => readNameStatus(name, results[index]));
        });
        return answers.flat();
      }),

    whois: (DomainName, sourceAddress) =>
      reading(async () => {
        const result = await client.send({ Action: "Whois", DomainName, SourceIP: sourceAddress || undefined });
        return readWhois(replyOf(result).Domain[0]);
      }),

    checkTransferCode: (DomainName, UDAI) =>
      reading(async () => replyOf(await client.send({ Action: "UDAIValidQry", DomainName, UDAI })).UDAIValid.Valid),

    readDomains: (names) =>
      reading(async () => {
        const records = new Map<string, DomainRecord>();
        for (const DomainNameFilter of inBatches(names, FILTERS_PER_QUERY)) {
          const query = { Action: "DomainDetailsQry", DomainNameFilter, FieldList: allFields } as const;
          for await (const page of client.pages(query)) {
            for (const record of page.Domain.map(wholeDomain)) records.set(record.name, record);
          }
        }
        return records;
      }),

    readHandles: (handleIds) =>
      reading(async () => {
        const records = new Map<string, HandleRecord>();
        for (const HandleIdFilter of inBatches(handleIds, FILTERS_PER_QUERY)) {
          for await (const page of client.pages({ Action: "HandleDetailsQry", HandleIdFilter })) {
            for (const record of page.Handle.map(readHandle)) records.set(record.handleId, record);
          }
        }
        return records;
      }),

    // The SRS has one price, no transfer that waits, and no way to publish its rules.
    readFees: () => Promise.resolve(new Map()),
    readTransfer: () => Promise.resolve(undefined),
    readPolicy: () => Promise.resolve(undefined),
  };
}
