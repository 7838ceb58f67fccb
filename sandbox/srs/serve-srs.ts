import type { IncomingMessage, ServerResponse } from "node:http";
import { TLSSocket } from "node:tls";
import type { Log } from "@/lib/platform/log";
import {
  type Action,
  currentVersion,
  encodeDocument,
  encodeForm,
  formMediaType,
  isWrite,
  type PrivateKey,
  signDetached,
} from "@/lib/registry/protocols/srs";
import { type DocumentFaults, type FaultSwitches, REFUSED } from "@/sandbox/control/faults";
import { type RateLimit, REQUESTS_PER_SECOND } from "@/sandbox/control/rate-limit";
import type { Engine } from "@/sandbox/engine/engine";
import { MAX_REQUEST_BYTES, rules } from "@/sandbox/engine/parameters/rules";
import { readParameter } from "@/sandbox/engine/parameters/store";
import { scopeTo } from "@/sandbox/engine/scope";
import { readBody } from "@/sandbox/setup/https";
import { answerDocument } from "./answer-document";
import { isRefusal, SrsRefusal, toSrsError } from "./errors";
import { Keyring, type PostedForm, readDocument, readForm, tooLong } from "./read-request";

export const SRS_PATH = "/srs/registrar";

/** Form encoding can treble a document, and the signature comes with it. */
const MAX_BODY_BYTES = 3 * MAX_REQUEST_BYTES + 100_000;
/** The real registry left some protocol errors unsigned, so clients must cope with that. */
const unsignedErrors = ["WRONG_MIME_TYPE", "MISSING_POST_PARAMETERS", "EXTRA_POST_PARAMETERS"];

interface SrsServerOptions {
  engine: Engine;
  signingKey: PrivateKey;
  faults: FaultSwitches;
  rateLimit: RateLimit;
  log: Log;
}

interface Outcome {
  xml?: string;
  unsigned?: boolean;
  faults?: DocumentFaults;
}

const invitesFaults = (action: Action): boolean => isWrite(action) && action.Action !== "AckMessage";

export function serveSrs({
  engine,
  signingKey,
  faults,
  rateLimit,
  log,
}: SrsServerOptions): (request: IncomingMessage, response: ServerResponse) => Promise<void> {
  const keyring = new Keyring();

  async function answer(form: PostedForm, secure: boolean, response: ServerResponse): Promise<Outcome> {
    return engine.run(async (whole) => {
      const tx = scopeTo(whole, "srs");
      const sender = /^\d+$/.test(form.registrarId) ? tx.registrars.get(Number(form.registrarId)) : undefined;
      if (!sender) throw new SrsRefusal("UNKNOWN_REGISTRAR", "There is no such registrar");
      await keyring.verify(sender, form);

      const { allowed, perSecond } = rateLimit.count(sender.id);
      response.setHeader("X-resource-consent", `RegistrarRequestLimit,${perSecond},${REQUESTS_PER_SECOND}`);
      if (!allowed) throw new SrsRefusal("CONSENT_ERROR", "Too many requests", [String(REQUESTS_PER_SECOND)]);

      const { least } = rules["Maximum Message Size"];
      const maxBytes = form.xml.length > least ? await readParameter(tx, "Maximum Message Size") : least;
      const request = readDocument(sender.id, form, maxBytes);
      const { Actions } = request.document;
      if (!secure && Actions.some(({ Action }) => Action !== "Whois")) {
        throw new SrsRefusal("INSECURE_UPDATE", "Only Whois may be sent over plain HTTP");
      }
      const struck = Actions.some(invitesFaults) ? faults.strike() : undefined;
      log.debug({ registrarId: sender.id, actions: Actions.length, faults: struck }, "SRS request");
      if (struck?.loseRequest) return { faults: struck };
      if (struck?.refuse) throw new SrsRefusal("INVALID_FIELD", REFUSED);
      return { xml: await answerDocument(tx, request, faults.current.readOnly), faults: struck };
    });
  }

  async function outcomeOf(request: IncomingMessage, response: ServerResponse): Promise<Outcome> {
    const body = await readBody(request, MAX_BODY_BYTES);
    try {
      if (faults.current.down) throw new SrsRefusal("SYSTEM_OFFLINE", "The registry is offline");
      if (!body) throw tooLong(MAX_REQUEST_BYTES);
      return await answer(
        readForm(request.headers["content-type"], body),
        request.socket instanceof TLSSocket,
        response,
      );
    } catch (error) {
      if (!isRefusal(error)) log.error({ err: error }, "An SRS request failed");
      const Error = toSrsError(isRefusal(error) ? error : new SrsRefusal("SYSTEM_ERROR", "The registry has a fault"));
      const xml = encodeDocument({ Root: "NZSRSResponse", ...currentVersion, Error });
      return { xml, unsigned: unsignedErrors.includes(Error.ErrorId) };
    }
  }

  return async (request, response) => {
    const { xml, unsigned, faults: struck } = await outcomeOf(request, response);
    if (struck?.delayReply && xml) await faults.hold(response, struck.delaySeconds);
    if (!xml || struck?.loseReply) {
      response.destroy();
      return;
    }
    const signed = Buffer.from(struck?.badSignature ? `${xml} ` : xml);
    const body = encodeForm({ r: xml, s: unsigned ? undefined : await signDetached(signed, signingKey) });
    response.writeHead(200, { "Content-Type": formMediaType, "Content-Length": body.length }).end(body);
  };
}
