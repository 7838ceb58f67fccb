import type { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import type { Operation, OperationState, Prisma, Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import type { DomainRecord, Fault } from "@/lib/registry/model";
import type { Registries } from "@/lib/registry/registries";
import { storedProgress, storedWrite } from "@/lib/registry/stored";
import type { Write, WriteResult } from "@/lib/registry/writes";

export interface Journal extends Platform {
  registries: Registries;
  kinds: ReadonlyMap<string, OperationKind<unknown>>;
}

/** The registry may have acted on a write in one of these, though nothing has been recorded. */
export const unsettledStates: OperationState[] = ["sent", "unknown", "pending", "review"];
export const openStates: OperationState[] = ["queued", ...unsettledStates];

/** For a query: the open operations on a subject, or on any of several. */
export function openOn(subject: string | string[], kind?: string): Prisma.OperationWhereInput {
  return { subject: Array.isArray(subject) ? { in: subject } : subject, kind, state: { in: openStates } };
}

/** A transaction in which writes can be queued. */
export interface Draft {
  platform: Platform;
  tx: Transaction;
  actor: Actor;
  /** Business time. */
  now: Date;
  /** Nobody is waiting for what is queued. */
  background: boolean;
  /** The request that queues it will give it its first try. */
  triedAtOnce?: boolean;
}

/** One write, as a use case plans it. */
export interface Step<Input extends object = object> {
  kind: OperationKind<Input>;
  connectionId: string;
  /** Such as "Renew kea.nz for 1 year". */
  summary: string;
  /** What `kind` needs later. It is stored as JSON, so it holds no Date and no secret. */
  input: Input;
  write: Write;
  transferCode?: string;
  /** The ids of operations that must be done first. If one is refused, so is this. */
  after?: string[];
  /** Goes ahead of the domain's other open operations. */
  urgent?: boolean;
}

export interface Settling<Input> extends Draft {
  operation: Operation;
  input: Input;
}

export interface Recording<Input> extends Settling<Input> {
  result: WriteResult;
  /** Our id at the registry. */
  registrarId: string;
}

export type Recordings<Input> = [Recording<Input>, ...Recording<Input>[]];

export interface Precheck<Input> {
  platform: Journal;
  operation: Operation;
  input: Input;
  /** The domain as the registry has it now, if it is ours. */
  found: DomainRecord | undefined;
  /** When the registry was asked, in real time. */
  askedAt: Date;
}

/** What a kind of write means. Each is defined beside its use case. */
export interface OperationKind<Input> {
  /** Stored with each operation, and the event of its audit entry, such as "domain.renew". */
  name: string;
  /** It must go on reading what earlier releases queued, so a new field is optional, and no form's rules belong here. */
  input: z.ZodType<Input>;
  /** Runs just before every send of a domain's write. A fault refuses it. */
  precheck?(check: Precheck<Input>): Promise<Fault | undefined>;
  /** Runs once, in the transaction that marks the write done: cache, charge, audit entry and follow-ups. */
  record(recording: Recording<Input>): Promise<void>;
  /** Does as `record` does for all of a batch in a few statements. They share a transaction, and differ in subject. */
  recordAll?(recordings: Recordings<Input>): Promise<void>;
  /** Runs when the registry refuses a send, and may give a truer fault in its place. */
  explain?(journal: Journal, operation: Operation, fault: Fault): Promise<Fault>;
  /** Runs once, in the transaction that marks it refused. */
  refused?(settling: Settling<Input>, fault: Fault): Promise<void>;
  /** For its Withdraw dialog: what will follow, if that is more than this write not being sent. */
  ifWithdrawn?(db: Transaction, operation: Operation): Promise<string | undefined>;
}

export function kindOf(journal: Journal, operation: Operation): OperationKind<unknown> {
  const kind = journal.kinds.get(operation.kind);
  if (!kind) throw new Error(`No kind of operation is called ${operation.kind}`);
  return kind;
}

export function writeOf(operation: Operation): Write {
  return storedWrite.parse(operation.write);
}

/** For a list, or a look at other operations, which one that cannot be read must not spoil. */
export function writeIfReadable(operation: Operation): Write | undefined {
  return storedWrite.safeParse(operation.write).data;
}

/** One that is not is never sent, nor given to its kind. */
export function isReadable({ kinds }: Journal, operation: Operation): boolean {
  return (
    kinds.get(operation.kind)?.input.safeParse(operation.input).success === true &&
    writeIfReadable(operation) !== undefined &&
    storedProgress.safeParse(operation.progress).success
  );
}

export function subjectOf(write: Write): string {
  if ("name" in write) return `domain:${write.name}`;
  return "handleId" in write ? `handle:${write.handleId}` : "registrar";
}

/** The xn-- name that a write to a domain is about. */
export function domainNameOf({ subject }: Pick<Operation, "subject">): string {
  return subject.slice("domain:".length);
}
