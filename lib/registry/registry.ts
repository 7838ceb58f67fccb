import { hasCode, Problem } from "@/lib/platform/problem";
import type { RegistryBilling } from "./billing";
import type { RegistryMessages } from "./messages";
import type { DomainRecord, Fault, Fee, HandleRecord, NameStatus, Transfer, Whois } from "./model";
import type { RegistryPortfolio } from "./portfolio";
import type { RegistryAccount } from "./registrar";
import type { ZonePolicy } from "./zone-policy";
import type { Finding, Outcome, PendingWrite, Witness } from "./writes";

/** Each of these throws RegistryUnavailable when it gets no answer that it can trust. */
export interface RegistryReads {
  /** In the order asked. */
  checkNames(names: string[]): Promise<NameStatus[]>;
  /** Undefined when the name is not registered. `sourceAddress` is that of the member of the public who asks. */
  whois(name: string, sourceAddress?: string): Promise<Whois | undefined>;
  checkTransferCode(name: string, code: string): Promise<boolean>;
  /** A name that is not ours is left out. */
  readDomains(names: string[]): Promise<Map<string, DomainRecord>>;
  readHandles(handleIds: string[]): Promise<Map<string, HandleRecord>>;
  /** A name is left out if the registry quotes nothing for it. */
  readFees(names: string[], purchase: Purchase): Promise<Map<string, Fee>>;
  /** The latest transfer of a name that we are a party to, in a zone where transfers wait. */
  readTransfer(name: string): Promise<Transfer | undefined>;
  /** Undefined when the registry does not publish that zone's rules. */
  readPolicy(zone: string): Promise<ZonePolicy | undefined>;
}

export interface Purchase {
  kind: "registration" | "renewal" | "transfer" | "restoration";
  termMonths?: number;
}

/** For the journal alone. These throw only what the witness throws. */
export interface RegistryWrites {
  /** For how long "no record of that id" can be believed. */
  readonly remembersDays: number;
  /** An outcome for each write, in order. */
  send(writes: PendingWrite[], witnessOf: (writes: PendingWrite[]) => Witness): Promise<Outcome[]>;
  enquire(write: PendingWrite, witness: Witness): Promise<Finding>;
}

export interface Registry
  extends RegistryReads, RegistryMessages, RegistryPortfolio, RegistryAccount, RegistryBilling, RegistryWrites {
  readonly registrarId: string;
  /** Its settings have been replaced. It lets go of what it holds open, but not of a request that is out. */
  retire?(): void;
  close(): void;
}

export class RegistryUnavailable extends Problem {
  override readonly name = "RegistryUnavailable";

  constructor(
    readonly fault: Fault,
    /** The registry refused the question, so asking it again will not help. */
    readonly isFinal = false,
  ) {
    super([fault.message, fault.advice].filter(Boolean).join(" "), {
      code: "registry-unavailable",
      headers: { "Retry-After": "30" },
    });
  }
}

/** By its code, since a registry that one bundle opened may throw into another. */
export function isRegistryUnavailable(error: unknown): error is RegistryUnavailable {
  return hasCode(error, "registry-unavailable");
}
