import { faultOfAnswer, faultOfFailure, NOT_AUTHORISED } from "@/lib/registry/adapters/epp/faults";
import { type DomainInfo, readInstant } from "@/lib/registry/adapters/epp/from-wire";
import type { AnswerTo, Link } from "@/lib/registry/adapters/epp/link";
import { Objects } from "@/lib/registry/adapters/epp/objects";
import { makeCode } from "@/lib/registry/adapters/epp/transfer-codes";
import { incomplete, Refusal } from "@/lib/registry/adapters/faults";
import { type Fault, notOurs } from "@/lib/registry/model";
import { whyModerated } from "@/lib/registry/moderation";
import * as epp from "@/lib/registry/protocols/epp";
import { RegistryUnavailable } from "@/lib/registry/registry";
import type { Finding, PendingWrite, Progress, Witness, Write, WriteResult } from "@/lib/registry/writes";
import { isUnderReview, Pending, showsPending, stepOf, turnedDown } from "./pending";

/** Our clock and the registry's may differ by this much. */
const CLOCK_SLACK_MS = 10 * 60_000;
const POLICY_ERROR = 2306;

export const ACTION_PENDING = 1001;

export type WriteOf<Type extends Write["type"]> = Write & { type: Type };

/** How one type of write is made, and how the registry's objects show whether it was. */
export interface Procedure<Type extends Write["type"]> {
  /** It reads first and sends only what is missing, so a write that stopped part-way resumes at that step. */
  make(attempt: Attempt, write: WriteOf<Type>): Promise<WriteResult>;
  find(attempt: Attempt, write: WriteOf<Type>, witness?: Witness): Promise<Finding>;
  /** Runs once the write is refused for good. It gives a sentence for each thing that stays changed. */
  undo?(attempt: Attempt, write: WriteOf<Type>): Promise<string[]>;
}

export const noRecord: Finding = { state: "noRecord" };

/** What a rehearsal throws where a real try would send a command. */
export class StepToMake extends Error {}

/** One try at a write, which may take several commands. */
export class Attempt {
  readonly objects: Objects;
  /** A command left, and no answer to trust came back. */
  unanswered = false;
  /** The registry failed on a command, and did not say that it had undone it. */
  mishandled = false;
  /** A command has succeeded. */
  progressed = false;
  /** Nothing is sent. It is a try that only finds out which step is next. */
  isRehearsal = false;
  progress: Progress;
  #commands = 0;

  constructor(
    readonly link: Link,
    readonly pending: PendingWrite,
    readonly now: Date,
    private readonly witness?: Witness,
  ) {
    this.objects = new Objects(link);
    this.progress = pending.progress ?? {};
  }

  /** Keeps something for the next try, which may be another process's. */
  async note(progress: Progress): Promise<void> {
    if (this.isRehearsal) return;
    await this.witness?.note?.(progress);
    this.progress = { ...this.progress, ...progress };
  }

  /** Throws Pending while the object of an accepted step is marked as waiting for the registry. */
  async requireDecided(): Promise<void> {
    const { accepted } = this.progress;
    if (!accepted || !(await isUnderReview(this.objects, accepted))) return;
    if (!accepted.shown) await this.note({ accepted: { ...accepted, shown: true } });
    throw new Pending();
  }

  /** Stops the write at a command that the registry has taken, but has not carried out. */
  async waitOn(command: epp.CommandDraft): Promise<never> {
    await this.note({ accepted: stepOf(command), decision: null });
    throw new Pending();
  }

  /** Throws if the registry took this command before: that it is still needed means that it has not been carried out. */
  requireUnsent(command: epp.CommandDraft, isVisible = true): void {
    const { accepted, decision } = this.progress;
    if (accepted?.step !== stepOf(command).step) return;
    const isTurnedDown = decision ? !decision.approved : isVisible && accepted.shown;
    throw isTurnedDown ? new Refusal(turnedDown(decision?.words)) : new Pending();
  }

  /** Makes one step, and goes on only if the registry has carried it out. */
  async tell<Command extends epp.CommandDraft>(command: Command, tolerated: number[] = []): Promise<AnswerTo<Command>> {
    this.requireUnsent(command);
    const answer = await this.send(command, tolerated);
    return answer.response.code === ACTION_PENDING ? this.waitOn(command) : answer;
  }

  /** Sends a command that changes something. A refusal whose code is not `tolerated` is thrown. */
  async send<Command extends epp.CommandDraft>(command: Command, tolerated: number[] = []): Promise<AnswerTo<Command>> {
    if (this.isRehearsal) throw new StepToMake();
    const clientTransactionId = `${this.pending.actionId}-${++this.#commands}`;
    const answer = await this.link
      .exchange({ ...command, clientTransactionId }, this.witness)
      .catch((failure: unknown) => {
        this.unanswered ||= failure instanceof epp.NoAnswerError;
        const fault = faultOfFailure(failure);
        throw failure instanceof epp.InvalidDocumentError ? new Refusal(fault) : new RegistryUnavailable(fault);
      });
    this.progressed ||= answer.ok;
    const { code } = answer.response;
    if (answer.ok || tolerated.includes(code)) return answer;

    const { outcome } = epp.explainResult(answer.response);
    const fault = faultOfAnswer(answer);
    this.mishandled ||= outcome === "unknown";
    if (outcome !== "failed") throw new RegistryUnavailable(fault);
    throw new Refusal({ ...this.#withModeration(fault, code), cause: fault.cause ?? causeOf(command, code, fault) });
  }

  /** No result code means "moderated". Only "not authorised" is sure to be that, so with a policy error it is advice. */
  #withModeration(fault: Fault, code: number): Fault {
    const { write } = this.pending;
    if (write.type !== "createDomain" && write.type !== "transferDomain") return fault;
    const policy = this.link.policyOf(write.name);
    const why = policy && whyModerated(write.name, policy);
    if (!why) return fault;
    const advice = "Apply to its moderator, or choose an open ending.";
    if (code === NOT_AUTHORISED) return { ...fault, message: why, advice };
    return code === POLICY_ERROR ? { ...fault, advice: `${why} ${advice}` } : fault;
  }

  async requireOurs(name: string): Promise<DomainInfo> {
    const info = await this.objects.ourDomain(name);
    if (!info) throw new Refusal(notOurs);
    return info;
  }

  /** The domain after a write that has left it with us. */
  async readBack(name: string): Promise<WriteResult> {
    const info = await this.objects.ourDomain(name);
    if (!info) throw incomplete(name);
    return this.resultOf(info);
  }

  async resultOf(info: DomainInfo): Promise<WriteResult> {
    if (showsPending(info, "Create", "Renew")) throw new Pending();
    return { at: this.now, domain: await this.objects.record(info) };
  }

  async found(info: DomainInfo): Promise<Finding> {
    return { state: "done", result: await this.resultOf(info) };
  }

  /** Whether something that the registry has dated could be this write's doing. */
  isSinceSent(time: string | undefined): boolean {
    const sentAt = this.pending.sentAt ?? this.now;
    return (readInstant(time)?.getTime() ?? 0) >= sentAt.getTime() - CLOCK_SLACK_MS;
  }

  code(name?: string): string {
    // A contact is in no zone, so its code has a symbol if any of this registry's zones wants one.
    const needsSymbol = this.link.policies.some(({ transferCode }) => transferCode.needsSymbol);
    const rules = name ? this.link.policyOf(name)?.transferCode : { length: 16, needsSymbol };
    return makeCode(this.link.context.codeKey, this.pending.actionId, rules);
  }
}

function causeOf({ type }: epp.CommandDraft, code: number, { registryWords = "" }: Fault): Fault["cause"] {
  if (!type.startsWith("domain:")) return undefined;
  if (type === "domain:create" && code === 2302) return "nameTaken";
  if (code === 2303 && /contact|registrant/i.test(registryWords)) return "missingHandle";
  // RFC 8748 has 2003 for a fee that was left out, and 2004 for one that is wrong.
  return [2003, 2004, 2306].includes(code) && /\bfees?\b|premium|price/i.test(registryWords) ? "feeChanged" : undefined;
}
