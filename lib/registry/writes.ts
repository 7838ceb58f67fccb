import type {
  ClientLock,
  Contact,
  ContactRole,
  DomainRecord,
  DsRecord,
  Fault,
  Fee,
  HandleRecord,
  NameServer,
  Transfer,
} from "./model";
import type { RegistrarRecord, RegistrarRole } from "./registrar";

/** "default" has the registry stand in the registrant or the registrar. */
export type ContactAssignment = { handleId: string } | { inline: Contact } | "default";

export type ContactAssignments = Partial<Record<ContactRole, ContactAssignment>>;

/** The contact that a new handle is an edited copy of, and from which it takes all that we do not show. */
export type ContactOrigin = { handleId: string } | { domain: string; role: ContactRole };

/** Whatever is left out stays as it is. */
export interface DomainChanges {
  contacts?: ContactAssignments;
  nameServers?: NameServer[];
  dsRecords?: DsRecord[];
  delegated?: boolean;
  /** Only where privacy belongs to the domain. */
  privacy?: boolean;
  /** All that are to be set. An update lock is lifted before the other changes, and set after them. */
  clientLocks?: ClientLock[];
  registrantRef?: string;
  /** 0 cancels at expiry. */
  renewalTermMonths?: number;
}

/** Whatever is left out stays as it is. An empty `url` removes it. */
export interface RegistrarChanges {
  url?: string;
  contacts?: Partial<Record<RegistrarRole, Contact>>;
}

/** A change to ask of a registry. It is stored as JSON, so it holds no Date and no transfer code. */
export type Write = { note?: string; /** The premium price that was agreed to. */ fee?: Fee } & (
  | {
      type: "createDomain";
      name: string;
      termMonths: number;
      registrantRef: string;
      contacts: ContactAssignments;
      nameServers: NameServer[];
      dsRecords: DsRecord[];
      /** Only where privacy belongs to the domain. */
      privacy?: boolean;
    }
  | { type: "renewDomain"; name: string; termMonths: number; currentExpiry: string }
  /** A cancelled name moves only if nothing else changes, so it takes no reference. */
  | { type: "transferDomain"; name: string; registrantRef?: string }
  /** We approve or reject another registrar's waiting transfer, and withdraw our own. */
  | { type: "answerTransfer"; name: string; answer: "approve" | "reject" | "withdraw" }
  | { type: "updateDomain"; name: string; changes: DomainChanges }
  | { type: "cancelDomain" | "restoreDomain" | "issueTransferCode"; name: string }
  /** An `organisation` that is left out stays as the handle, or `basedOn`, has it. An empty one removes it. */
  | {
      type: "createHandle" | "updateHandle" | "deleteHandle";
      handleId: string;
      contact: Contact;
      basedOn?: ContactOrigin;
    }
  /** `name` is the domain that the host is under, so that the two are written to in order. */
  | { type: "createHost" | "updateHost"; name: string; host: string; addresses: string[] }
  | { type: "deleteHost"; name: string; host: string }
  | { type: "updateRegistrar"; changes: RegistrarChanges }
);

/** A step that the registry has taken, and said that it will decide on later. */
export interface AcceptedStep {
  step: string;
  /** The object that it changes. */
  kind: string;
  id: string;
  /** That object has been seen marked as pending. */
  shown?: boolean;
}

/** The registry's message about a step that was pending. */
export interface Decision {
  approved: boolean;
  words?: string;
}

/** What one try at a write of several steps leaves for the next. It is stored as JSON. */
export interface Progress {
  /** The addresses of each host that it has set out to change. Null for one that did not exist. */
  hostsBefore?: Record<string, string[] | null>;
  /** It has set out to lift the domain's update lock. */
  unlocked?: boolean;
  /** The registry has taken the request for a restore, which its report completes. */
  restoreAsked?: boolean;
  accepted?: AcceptedStep;
  decision?: Decision | null;
}

export interface PendingWrite {
  /** A registry that keeps ids acts on one at most once. Others only echo it. */
  actionId: string;
  /** When an earlier copy left, in business time. That copy may have landed, or may yet. */
  sentAt?: Date;
  write: Write;
  transferCode?: string;
  progress?: Progress;
}

export interface WriteResult {
  /** When the registry acted, by its own clock. */
  at: Date;
  /** Absent when the write freed the name, or the reply left the domain out. */
  domain?: DomainRecord;
  /** The name was cancelled within its registration grace, and anyone may register it. */
  released?: boolean;
  /** Set when a transfer waits, and the domain is not ours yet, and by an answer to one. */
  transfer?: Transfer;
  handle?: HandleRecord;
  registrar?: RegistrarRecord;
  issuedCode?: string;
  /** What was bought stands, but a later step of the write was refused. */
  shortfall?: Fault;
}

export type Outcome =
  /** `inferred` when it was read from the object, which does not say whose write made it so. */
  | { state: "done"; result: WriteResult; inferred?: boolean }
  | { state: "refused"; fault: Fault }
  /** The registry did not act, and the same id may go again. `split` when another write may be the cause. */
  | { state: "notApplied"; fault: Fault; split?: boolean }
  /** The registry answered this id with "not now". It may give the same answer to that id for ever. */
  | { state: "deferred"; fault: Fault }
  /** The registry has it, and has yet to carry it out or turn it down. */
  | { state: "pending"; fault: Fault }
  | { state: "unknown"; fault: Fault };

export const stillPending: Fault = {
  id: "ACTION_PENDING",
  message: "The registry has taken this, but has not finished it.",
};

/** The id of a refusal that has left something changed. Its message says what. */
export const PARTLY_DONE = "PARTLY_DONE";

export function describeRefusal(fault: Fault | null | undefined): string {
  return fault?.id === PARTLY_DONE ? "Partly done" : "Not done";
}

/** What a registry says became of an id. "undetermined" is its own record saying that it cannot tell. */
export type Finding =
  | Extract<Outcome, { state: "done" | "refused" | "deferred" | "pending" | "unknown" }>
  /** `begun` when some of its steps may have been made, and sending it again will finish it. */
  | { state: "noRecord"; begun?: boolean }
  | { state: "undetermined"; fault: Fault };

export interface SignedText {
  text: string;
  signature?: string;
}

/** Keeps the evidence of one exchange after another. Nothing is sent until `sending` has resolved. */
export interface Witness {
  sending(request: SignedText): Promise<void>;
  received(reply: SignedText): Promise<void>;
  /** Adds to what the next try is given as `progress`. */
  note?(progress: Progress): Promise<void>;
}
