import { randomUUID } from "node:crypto";
import { signDetached } from "../../pgp";
import { parseXml, writeXml, XmlError } from "../../xml";
import { decodeRequest } from "../codec/decode";
import { encodeDocument } from "../codec/encode";
import { InvalidDocumentError, type Problem } from "../codec/problems";
import { hideSecrets } from "../hide-secrets";
import { type Action, type ActionName, isWrite, transIdOf } from "../schema/actions";
import type { RequestDocument } from "../schema/documents";
import type { Reply } from "../schema/replies";
import { checkRequest, type RequestRules } from "./check-request";
import { DocumentError, NoAnswerError, NotSentError, type SignedXml } from "./failures";
import type { ActionResult } from "./match-reply";
import { parseTimeout, parseUrl, parseVersion, type SrsClientOptions } from "./options";
import { type PagedActionName, readPages } from "./read-pages";
import { type Answer, readReply } from "./read-reply";
import { Transport } from "./transport";

export interface SendOptions extends RequestRules {
  /** The registrar to act for, which only the registry's own account may do. */
  onBehalfOf?: string;
}

/** A signed request, ready to be stored and then posted. */
export interface Prepared<Actions extends readonly Action[] = readonly Action[]> extends SignedXml {
  /** As signed, each query with its QryId. */
  actions: Actions;
}

export type Results<Actions extends readonly Action[]> = {
  -readonly [Index in keyof Actions]: ActionResult<Actions[Index]["Action"]>;
};

/**
 * Speaks to one SRS as one registrar. A call that gets no result throws InvalidDocumentError or NotSentError
 * (nothing left), NoAnswerError (the outcome is unknown) or DocumentError (the registry refused it all).
 * A signing key that has since expired throws PgpError, before anything is sent.
 */
export class SrsClient {
  readonly #options: SrsClientOptions;
  readonly #registrarId: string;
  readonly #version: { VerMajor: string; VerMinor: string };
  readonly #transport: Transport;

  constructor(options: SrsClientOptions) {
    if (options.registryKeys.length === 0)
      throw new RangeError("At least one registry key is needed to verify replies.");
    this.#options = options;
    this.#registrarId = String(options.registrarId);
    this.#version = parseVersion(options.version);
    this.#transport = new Transport(parseUrl(options.url), parseTimeout(options.timeoutMs), options.certificate);
  }

  async send<Name extends ActionName>(
    action: Action & { Action: Name },
    options?: SendOptions,
  ): Promise<ActionResult<Name>> {
    const [result] = await this.batch<[Action]>([action], options);
    return result as ActionResult<Name>;
  }

  /** Many actions in one document, with a result for each. */
  async batch<Actions extends readonly Action[]>(
    actions: readonly [...Actions],
    options?: SendOptions,
  ): Promise<Results<Actions>> {
    const { xml, document } = this.#encode(actions, options);
    return (await this.#exchange(await this.#sign(xml), document)).results as Results<Actions>;
  }

  /** Each page of a query's results. Its MaxResults is the page size, 100 by default. */
  pages<Name extends PagedActionName>(
    query: Action<PagedActionName> & { Action: Name },
    options?: SendOptions,
  ): AsyncGenerator<Reply<Name>> {
    return readPages(query, (page) => this.send<ActionName>(page, options)) as AsyncGenerator<Reply<Name>>;
  }

  /** Validates and signs, and sends nothing. */
  async prepare<Actions extends readonly Action[]>(
    actions: readonly [...Actions],
    options: SendOptions = {},
  ): Promise<Prepared<Actions>> {
    const { xml, identified } = this.#encode(actions, options);
    return { ...(await this.#sign(xml)), actions: identified as readonly Action[] as Actions };
  }

  /** Posts a signed request once. A stored `{xml, signature}` will do: the reply is matched against the XML itself. */
  async post<Actions extends readonly Action[] = readonly Action[]>(
    prepared: SignedXml & { actions?: Actions },
  ): Promise<Answer<Results<Actions>>> {
    const request = { xml: prepared.xml, signature: prepared.signature };
    const { document } = asInvalid(() => decodeRequest(request.xml));
    return (await this.#exchange(request, document)) as Answer<Results<Actions>>;
  }

  /**
   * Sends a request written by hand, with its own version and ids, as one line of ASCII.
   * With `validate: false` it goes exactly as given, whatever it holds, which is for testing a server.
   */
  async sendXml(xml: string, options: RequestRules & { validate?: boolean } = {}): Promise<Answer> {
    if (options.validate === false) return this.#exchange(await this.#sign(xml), decodeIfPossible(xml));
    const document = this.#validate(xml, options);
    return this.#exchange(await this.#sign(asInvalid(() => writeXml(parseXml(xml), { ascii: true }))), document);
  }

  /** Drops every connection. A request still waiting for its reply fails with NoAnswerError. */
  close(): void {
    this.#transport.close();
  }

  #encode(
    actions: readonly Action[],
    options: SendOptions = {},
  ): { xml: string; identified: Action[]; document: RequestDocument } {
    const Actions = actions.map((action) =>
      isWrite(action) || action.QryId ? action : { ...action, QryId: randomUUID() },
    );
    const xml = asInvalid(() =>
      encodeDocument({ Root: "NZSRSRequest", ...this.#version, RegistrarId: options.onBehalfOf, Actions }),
    );
    return { xml, identified: Actions, document: this.#validate(xml, options) };
  }

  #validate(xml: string, rules: RequestRules): RequestDocument {
    const { document, problems } = asInvalid(() => decodeRequest(xml));
    const all = [...problems, ...checkRequest(document, rules), ...this.#checkChannel(document)];
    if (all.length > 0) throw new InvalidDocumentError(all);
    return document;
  }

  #checkChannel(document: RequestDocument | undefined): Problem[] {
    const isPublic = document && !document.$unknown && document.Actions.every(({ Action }) => Action === "Whois");
    if (this.#transport.isSecure || isPublic) return [];
    return [{ kind: "rule", path: "", message: "Only Whois may go over plain HTTP. Use the registry's https:// URL." }];
  }

  async #sign(xml: string): Promise<SignedXml> {
    const { signingKey, allowLegacy } = this.#options;
    return { xml, signature: await signDetached(Buffer.from(xml), signingKey, { allowLegacy }) };
  }

  async #exchange(request: SignedXml, document: RequestDocument | undefined): Promise<Answer> {
    const insecure = this.#checkChannel(document);
    if (insecure.length > 0) throw new InvalidDocumentError(insecure);
    const { beforeSend, log, registryKeys, allowLegacy } = this.#options;
    const actions = document?.Actions ?? [];
    try {
      await beforeSend?.(actions);
    } catch (cause) {
      throw new NotSentError("held", "The request was held back before it was sent.", { cause });
    }

    const sentAt = new Date();
    const registrarIds = [this.#registrarId, document?.RegistrarId ?? this.#registrarId];
    const summary = (): object => ({
      registrarId: this.#registrarId,
      actions: actions.slice(0, 20).map((action) => ({ action: action.Action, id: transIdOf(action) })),
      count: actions.length,
      ms: Date.now() - sentAt.getTime(),
    });
    try {
      const http = await this.#transport.post(this.#registrarId, request);
      const answer = await readReply(http, { request, actions, registrarIds, registryKeys, allowLegacy, sentAt });
      const errors = [...new Set(answer.results.flatMap((result) => (result.ok ? [] : [result.error.ErrorId])))];
      // A queue is polled every few seconds, and is nearly always empty.
      const isIdle = answer.results.every(
        ({ ok, response }) =>
          ok && response.Action === "GetMessages" && !response.Message?.length && !response.Response?.length,
      );
      log?.[isIdle ? "debug" : "info"](
        { ...summary(), errors, schemaProblems: answer.problems.length },
        "SRS request answered",
      );
      log?.debug(withoutSecrets(request.xml, answer.exchange.reply.xml), "SRS documents");
      return answer;
    } catch (error) {
      if (error instanceof NotSentError || error instanceof NoAnswerError || error instanceof DocumentError) {
        const reason = error instanceof DocumentError ? error.error.ErrorId : error.reason;
        log?.warn({ ...summary(), failure: error.name, reason, detail: error.message }, "SRS request failed");
      }
      throw error;
    }
  }
}

// Getters, so that the work is done only when the debug level is on.
function withoutSecrets(request: string, reply: string): object {
  return {
    get request() {
      return hideSecrets(request);
    },
    get reply() {
      return hideSecrets(reply, request);
    },
  };
}

function asInvalid<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new InvalidDocumentError([{ kind: "structure", path: "", message: error.message }]);
  }
}

function decodeIfPossible(xml: string): RequestDocument | undefined {
  try {
    return decodeRequest(xml).document;
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}
