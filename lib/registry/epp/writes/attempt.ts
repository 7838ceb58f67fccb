import * as epp from "@/lib/protocols/epp";
import { faultOfAnswer, faultOfFailure, Refusal } from "@/lib/registry/epp/faults";
import { type DomainInfo, hasStatus, readInstant } from "@/lib/registry/epp/from-wire";
import { type AnswerTo, incomplete, type Link } from "@/lib/registry/epp/link";
import { Objects } from "@/lib/registry/epp/objects";
import { makeCode } from "@/lib/registry/epp/transfer-codes";
import { type Fault, notOurs } from "@/lib/registry/model";
import { RegistryUnavailable } from "@/lib/registry/registry";
import type { Finding, PendingWrite, Witness, Write, WriteResult } from "@/lib/registry/writes";

/** Our clock and the registry's may differ by this much. */
const CLOCK_SLACK_MS = 10 * 60_000;

export type WriteOf<Type extends Write["type"]> = Write & { type: Type };

/** How one type of write is made, and how the registry's objects show whether it was. */
export interface Procedure<Type extends Write["type"]> {
  /** It reads first and sends only what is missing, so a write that stopped part-way resumes at that step. */
  make(attempt: Attempt, write: WriteOf<Type>): Promise<WriteResult>;
  find(attempt: Attempt, write: WriteOf<Type>, witness?: Witness): Promise<Finding>;
}

export const noRecord: Finding = { state: "noRecord" };

const stillPending: Fault = {
  id: "ACTION_PENDING",
  message: "The registry has taken this, but has not finished it.",
  advice: "Rehita will keep looking.",
};

/** One try at a write, which may take several commands. */
export class Attempt {
  readonly objects: Objects;
  /** A command left, and no answer to trust came back. */
  unanswered = false;
  /** The registry failed on a command, and did not say that it had undone it. */
  mishandled = false;
  /** A command has succeeded. */
  progressed = false;
  #commands = 0;

  constructor(
    readonly link: Link,
    readonly pending: PendingWrite,
    readonly now: Date,
    private readonly witness?: Witness,
  ) {
    this.objects = new Objects(link);
  }

  /** Sends a command that changes something. A refusal whose code is not `tolerated` is thrown. */
  async tell<Command extends epp.CommandDraft>(command: Command, tolerated: number[] = []): Promise<AnswerTo<Command>> {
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
    // A delete and a transfer are meant to wait. Anything else that does has not happened yet.
    if (code === 1001 && /:(create|renew)$/.test(command.type)) throw new RegistryUnavailable(stillPending);
    if (answer.ok || tolerated.includes(code)) return answer;

    const { outcome } = epp.explainResult(answer.response);
    const fault = faultOfAnswer(answer);
    this.mishandled ||= outcome === "unknown";
    if (outcome !== "failed") throw new RegistryUnavailable(fault);
    throw new Refusal({ ...fault, cause: fault.cause ?? causeOf(command, code, fault) });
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
    if (hasStatus(info, "pendingCreate", "pendingRenew")) throw new RegistryUnavailable(stillPending);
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
    const rules = name ? this.link.policyOf(name)?.transferCode : undefined;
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
