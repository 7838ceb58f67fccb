import { severalAtOnce } from "@/lib/platform/lists";
import { readEach } from "@/lib/registry/adapters/reads";
import type { NameStatus } from "@/lib/registry/model";
import { errorCodes, readUnits } from "@/lib/registry/protocols/core";
import type { RegistryAccount } from "@/lib/registry/registrar";
import type { RegistryReads } from "@/lib/registry/registry";
import { codeOf } from "./faults";
import { ask, AT_ONCE, inCents, type Link } from "./link";
import { Objects } from "./objects";
import { readTransfer } from "./wire";

async function checkName(link: Link, name: string): Promise<NameStatus> {
  const { noSuchDomain, nameNotAllowed, badValue } = errorCodes;
  const { ok, payload } = await ask(link, "inquire domain", { "domain-name": name }, [
    noSuchDomain,
    nameNotAllowed,
    badValue,
  ]);
  if (ok) return { name, status: payload.get("domain-state")?.toLowerCase() === "expired" ? "cancelled" : "active" };
  if (codeOf(payload) === noSuchDomain) return { name, status: "available" };
  return { name, status: "barred", reason: payload.get("error-text") ?? "The registry does not allow it." };
}

export function coreReads(link: Link): RegistryReads & RegistryAccount {
  const { registrarId } = link;
  return {
    checkNames: (names) => severalAtOnce(names, AT_ONCE, (name) => checkName(link, name)),

    async whois(name) {
      const objects = new Objects(link);
      const domain = await objects.domain(name);
      if (!domain) return undefined;
      const { transferWaiting, ...record } = await objects.record(name, domain);
      const handle = domain.get("managing-registrar-id") ?? "";
      const { payload } = await ask(link, "inquire registrar", { handle }, [errorCodes.noSuchRegistrar]);
      const registrar = { name: payload.get("organization") ?? handle, email: "", privacy: false };
      return { ...record, registrar, transferBar: transferWaiting ? "waiting" : undefined };
    },

    readDomains(names) {
      const objects = new Objects(link);
      return readEach(names, AT_ONCE, (name) => objects.ourDomain(name));
    },

    readHandles(handleIds) {
      const objects = new Objects(link);
      return readEach(handleIds, AT_ONCE, (handleId) => objects.ourHandle(handleId));
    },

    async readTransfer(name) {
      const domain = await new Objects(link).domain(name);
      return domain && readTransfer(domain, registrarId);
    },

    async readRegistrar() {
      const { payload } = await ask(link, "inquire registrar", { handle: registrarId });
      const credit = readUnits(payload.get("transaction-credit"));
      const balanceCents = credit === undefined ? undefined : inCents(link, credit);
      return { registrarId, name: payload.get("organization") ?? registrarId, balanceCents };
    },

    checkTransferCode: () => Promise.resolve(false),
    readFees: () => Promise.resolve(new Map()),
    readPolicy: () => Promise.resolve(undefined),
  };
}
