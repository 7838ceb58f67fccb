import { incomplete } from "@/lib/registry/adapters/faults";
import * as epp from "@/lib/registry/protocols/epp";
import { RegistryUnavailable } from "@/lib/registry/registry";
import type { Witness } from "@/lib/registry/writes";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { faultOfAnswer, faultOfFailure } from "./faults";

export interface LinkContext {
  registrarId: string;
  idnTable: string;
  /** The rules in force for the connection's zones. An admin or the registry can change them at any time. */
  policies(): Promise<ZonePolicy[]>;
  /** Business time. */
  now(): Promise<Date>;
  /** What transfer codes are made from. */
  codeKey: Buffer;
}

export type AnswerTo<Command extends epp.CommandDraft> = epp.Answer<epp.ResponseTo<Command["type"]>>;

/** Several processes share a registry's allowance of connections, so each takes a part. */
const SHARE_OF_CONNECTIONS = 4;
const MAX_CONNECTIONS = 8;

/** One call's use of a connection, under the rules as they stood when it began. */
export class Link {
  private constructor(
    readonly client: epp.EppClient,
    readonly context: LinkContext,
    readonly policies: ZonePolicy[],
    readonly atOnce: number,
  ) {}

  static async open(client: epp.EppClient, context: LinkContext): Promise<Link> {
    const policies = await context.policies();
    const shares = policies.map(({ limits }) => Math.floor(limits.connections / SHARE_OF_CONNECTIONS));
    const maxConnections = Math.max(1, Math.min(MAX_CONNECTIONS, ...shares));
    client.setLimits({ maxConnections });
    return new Link(client, context, policies, maxConnections);
  }

  isUs(registrar: string): boolean {
    return registrar === this.context.registrarId;
  }

  policyOf(name: string): ZonePolicy | undefined {
    return this.policies
      .filter(({ zone }) => name.endsWith(`.${zone}`))
      .sort((a, b) => b.zone.length - a.zone.length)[0];
  }

  async supports(): Promise<epp.Session["supports"]> {
    try {
      return (this.client.session ?? (await this.client.connect())).supports;
    } catch (failure) {
      throw new RegistryUnavailable(faultOfFailure(failure));
    }
  }

  /** Throws the client's own failures. */
  exchange<Command extends epp.CommandDraft>(command: Command, witness?: Witness): Promise<AnswerTo<Command>> {
    return this.client.send(command, {
      onRequest: (text) => witness?.sending({ text }),
      onReply: (text) => witness?.received({ text }),
    });
  }

  /** A success, or a failure with one of the `expected` codes. Anything else is RegistryUnavailable. */
  async ask<Command extends epp.CommandDraft>(
    command: Command,
    expected: number[] = [],
    witness?: Witness,
  ): Promise<AnswerTo<Command>> {
    const answer = await this.exchange(command, witness).catch((failure: unknown) => {
      throw new RegistryUnavailable(faultOfFailure(failure));
    });
    if (answer.ok || expected.includes(answer.response.code)) return answer;
    throw new RegistryUnavailable(faultOfAnswer(answer), epp.explainResult(answer.response).outcome === "failed");
  }
}

/** A success that lacks its data must not pass for an object that is not there. */
export function dataOf<Data>({ response }: epp.Answer<epp.EppResponse<Data>>, subject: string): Data {
  if (response.data) return response.data;
  throw incomplete(subject);
}
