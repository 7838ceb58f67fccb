// One request, whichever way it came: who sent it, its acknowledgement, its reply, and the sandbox's faults.
import type { Log } from "@/lib/platform/log";
import * as core from "@/lib/registry/protocols/core";
import { maxFields } from "@/lib/registry/protocols/core/payload";
import { type FaultSwitches, REFUSED } from "@/sandbox/control/faults";
import type { Engine } from "@/sandbox/engine/engine";
import { registrarOf } from "@/sandbox/engine/registrars/store";
import { type Scope, scopeTo } from "@/sandbox/engine/scope";
import { loadAccount } from "./accounts";
import { type Answer, answerOf, CoreRefusal, refusalOf } from "./refusal";
import type { Handler, Request } from "./request";
import { contacts, hosts } from "./requests/contacts-and-hosts";
import { domains } from "./requests/domains";
import { inquireRegistrar, modifyRegistrar } from "./requests/registrars";
import { listTransactions, status, writeOnce } from "./requests/transactions";
import { completeTransfer, transferDomain } from "./requests/transfers";

const handlers: Record<core.RequestType, Handler> = {
  "create contact": contacts.create,
  "inquire contact": contacts.inquire,
  "modify contact": contacts.modify,
  "delete contact": contacts.delete,
  "create host": hosts.create,
  "inquire host": hosts.inquire,
  "modify host": hosts.modify,
  "delete host": hosts.delete,
  "create domain": domains.create,
  "inquire domain": domains.inquire,
  "modify domain": domains.modify,
  "delete domain": domains.delete,
  "renew domain": domains.renew,
  "transfer domain": transferDomain,
  "complete transfer": completeTransfer,
  "inquire registrar": inquireRegistrar,
  "modify registrar": modifyRegistrar,
  status,
  query: listTransactions,
};

export interface Service {
  engine: Engine;
  faults: FaultSwitches;
  signingKey: core.PrivateKey;
  log: Log;
}

/** The way back to whoever sent a request. */
interface Sender {
  /** `known` once the request's signature has been verified. */
  send(message: string, known: boolean): Promise<void> | void;
  /** A fault has lost the request or its reply. */
  cut(): void;
  /** What a delayed reply waits on. */
  stream: Parameters<FaultSwitches["hold"]>[0];
}

const parsedKeys = new Map<string, Promise<core.PublicKey[]>>();

function keysIn(armoured: string): Promise<core.PublicKey[]> {
  const keys = parsedKeys.get(armoured) ?? core.readVerifyingKeys(armoured);
  parsedKeys.set(armoured, keys);
  return keys;
}

/** The registrar-id and the key together say who is asking. */
async function authenticate(tx: Scope, message: core.SignedMessage): Promise<Request> {
  const { payload } = message;
  const account = await loadAccount(tx, payload.get("registrar-id") ?? "");
  let why = "The signature is not by a key of that registrar.";
  if (!account) throw new CoreRefusal("badSignature", why);
  for (const officer of account.officers) {
    try {
      await core.verifyMessage(message, await keysIn(officer.key));
    } catch (error) {
      if (!(error instanceof core.PgpError)) throw error;
      if (error.fault !== "unknown-key") why = error.message;
      continue;
    }
    const audit = { registrarId: account.id, actionId: payload.get("transaction-id") ?? "" };
    return { tx, payload, account, officer, actor: { registrar: registrarOf(tx, account.id), audit } };
  }
  throw new CoreRefusal("badSignature", why);
}

function admit({ payload, account, officer }: Request, readOnly: boolean): core.RequestType {
  const type = core.checkRequest(payload);
  if (payload.get("payload-version") !== core.PAYLOAD_VERSION) {
    throw new CoreRefusal("badVersion", `payload-version must be ${core.PAYLOAD_VERSION}.`);
  }
  if (!officer.permissions.split(", ").some((each) => each === "all" || each === type)) {
    throw new CoreRefusal("noPermission", `This key may not ${type}.`);
  }
  if (account.state === "defunct" || (account.state === "suspended" && core.isWrite(type))) {
    throw new CoreRefusal("notActive", `The registrar is ${account.state}.`);
  }
  if (readOnly && core.isWrite(type)) throw new CoreRefusal("readOnly", "The registry is read-only just now.");
  return type;
}

/** A request that is turned away gets a reply but no acknowledgement, and no record of it is kept. */
export async function answerMessage(
  { engine, faults, signingKey, log }: Service,
  text: string,
  sender: Sender,
): Promise<void> {
  let payload = new core.Payload([]);
  let known = false;
  let struck: ReturnType<FaultSwitches["strike"]> | undefined;
  const respond = async (type: "ack" | "reply", answer: Answer): Promise<void> => {
    const fields = {
      "payload-version": core.PAYLOAD_VERSION,
      ...payload.pick(["registrar-id", "transaction-id"]),
      "response-type": type,
      ...answer,
    };
    const message = await core.signMessage(core.Payload.of(fields), signingKey);
    const spoilt = type === "reply" && struck?.badSignature;
    await sender.send(spoilt ? message.replace("response-type:", "Response-Type:") : message, known);
  };

  let acknowledged: Promise<void> | undefined;
  let answer: Answer | undefined;
  try {
    const message = core.readMessage(text, { most: maxFields.usual });
    ({ payload } = message);
    if (faults.current.down) throw new CoreRefusal("offline", "The registry is offline.");
    answer = await engine.run(async (all) => {
      const request = await authenticate(scopeTo(all, "core"), message);
      known = true;
      const type = admit(request, faults.current.readOnly);
      struck = core.isWrite(type) ? faults.strike() : undefined;
      log.debug({ registrarId: request.account.id, type, faults: struck }, "CORE request");
      if (struck?.loseRequest) return undefined;
      // Not awaited here, since sending mail may need the engine.
      acknowledged = respond("ack", {}).catch((err: unknown) => log.debug({ err }, "An acknowledgement was lost"));
      if (struck?.refuse) throw new CoreRefusal("badValue", `${REFUSED}.`);
      return core.isWrite(type)
        ? writeOnce(request, type, handlers[type])
        : { success: "yes", ...(await handlers[type](request)) };
    });
  } catch (error) {
    const refusal = refusalOf(error);
    if (!refusal) log.error({ err: error }, "A CORE request failed");
    answer = answerOf(refusal ?? new CoreRefusal("internal", "The registry has a fault."));
  }
  await acknowledged;
  if (answer && struck?.delayReply) await faults.hold(sender.stream, struck.delaySeconds);
  if (!answer || struck?.loseReply) sender.cut();
  else await respond("reply", answer);
}
