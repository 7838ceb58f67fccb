import type { Fault, Transfer } from "./model";

/** What a message says of one domain, as it was at the time. It may have changed since. */
export interface NoticeOfDomain {
  name: string;
  event: "transferredAway" | "autoRenewed" | "cancelledAtExpiry" | "released" | "updated" | "transfer";
  /** For "transfer", which is any step of a waiting transfer but the one that takes a domain from us. */
  transfer?: Transfer;
  status?: "active" | "cancelled";
  expiresAt?: string;
  lockedAt?: string;
  cancelledAt?: string;
  hasCode?: boolean;
  /** The reason that was given for the change. */
  note?: string;
}

/** What a message says. It is stored as JSON, so its dates are ISO text, and it holds no transfer code. */
export interface Notice {
  /** The protocol's word for what was done. */
  action?: string;
  /** Who acted, and their id for the action. */
  registrarId?: string;
  actionId?: string;
  at?: string;
  /** It tells of a write that was refused, or that changed nothing. */
  noEffect?: boolean;
  gainingRegistrar?: string;
  /** It says how a write of ours that was pending has ended. */
  decision?: { actionId: string; approved: boolean };
  /** What it says, where the registry writes for a person. */
  words?: string;
  domains: NoticeOfDomain[];
  handleIds: string[];
  /** What acknowledges it. A registry can send a message without one. */
  receipt?: string;
}

export interface QueuedMessage {
  /** The same each time that it is delivered. */
  identity: string;
  /** As the registry wrote it, secrets and all. */
  text: string;
  notice: Notice;
  /** By domain. */
  codes: Record<string, string>;
}

/** Time that the registry has billed us for. */
export interface BilledPeriod {
  at: Date;
  termMonths: number;
  from: Date;
  to: Date;
}

/** Each of these throws RegistryUnavailable when it gets no answer that it can trust. */
export interface RegistryMessages {
  /** The queue shows its next message only once the last has been acknowledged. */
  readonly showsOneAtATime: boolean;
  /** All that is not yet acknowledged, oldest first. An empty queue takes one request. */
  readQueue(): AsyncIterable<QueuedMessage[]>;
  /** For each receipt in order, why it was not acknowledged, if it was not. */
  acknowledge(receipts: string[]): Promise<(Fault | undefined)[]>;
  /** The renewals that stand on our account. A name is left out if the registry will not say. */
  readBilledRenewals(names: string[], since: Date): Promise<Map<string, BilledPeriod[]>>;
}
