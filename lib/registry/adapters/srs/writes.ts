import { type Fault, notOurs } from "@/lib/registry/model";
import * as srs from "@/lib/registry/protocols/srs";
import type { RegistryWrites } from "@/lib/registry/registry";
import type { Finding, Outcome, PendingWrite, Witness, Write } from "@/lib/registry/writes";
import { faultOfError, faultOfFailure } from "./faults";
import { readDomain, readHandle, readName } from "./from-wire";
import { readRegistrar } from "./registrar";
import { toAction } from "./to-wire";

/** No source says how long the SRS keeps an answer, so this is a cautious guess. */
const REMEMBERS_DAYS = 30;

/** Refusals of the connection rather than of the write, which will go through once an admin has mended it. */
const connectionFaults = new Set([
  "SIG_INVALID",
  "SIG_VERIFY_FAILED",
  "PUBLIC_KEY_INVALID",
  "UNKNOWN_REGISTRAR",
  "INSECURE_UPDATE",
  "MISSING_POST_PARAMETERS",
  "EXTRA_POST_PARAMETERS",
  "WRONG_MIME_TYPE",
  "VERMAJOR_TOO_HIGH",
]);

type Answered = Exclude<Outcome, { state: "notApplied" }>;

/** What one Response, fresh or stored, says of a write. */
export function readOutcome(write: Write, response: srs.SrsResponse, requestXml?: string): Answered {
  if (response.Error) {
    const state = ({ failed: "refused", retry: "deferred", unknown: "unknown" } as const)[
      srs.explainError(response.Error).outcome
    ];
    return { state, fault: faultOfError(response.Error, requestXml) };
  }
  const at = srs.fromTimestamp(response.FeTimeStamp);
  if (write.type === "updateRegistrar") {
    const [registrar] = response.Registrar ?? [];
    return { state: "done", result: { at, registrar: registrar && readRegistrar(registrar) } };
  }
  if (!("name" in write)) {
    const [handle] = response.Handle ?? [];
    return { state: "done", result: { at, handle: handle && readHandle(handle) } };
  }
  // An update that matches nothing is an empty success.
  const domain = response.Domain?.find(({ DomainName }) => readName(DomainName) === write.name);
  if (!domain) {
    if (!response.Domain?.length) return { state: "refused", fault: notOurs };
    return { state: "unknown", fault: { id: "UNTRUSTED_REPLY", message: "The reply is about another domain." } };
  }
  const released = domain.Status === "Available" || undefined;
  return { state: "done", result: { at, domain: readDomain(domain), released, issuedCode: domain.UDAI || undefined } };
}

/** What a failure of the whole request means for each of its writes. */
function outcomeOfFailure(failure: unknown, count: number): Outcome {
  const fault = faultOfFailure(failure);
  if (failure instanceof srs.NoAnswerError) return { state: "unknown", fault };
  if (failure instanceof srs.DocumentError) {
    const { outcome } = srs.explainError(failure.error);
    if (outcome === "unknown") return { state: "unknown", fault };
    if (outcome === "retry") return { state: "notApplied", fault, split: fault.id === "LOCK_ERROR" };
    if (connectionFaults.has(fault.id)) return { state: "notApplied", fault };
  } else if (!(failure instanceof srs.InvalidDocumentError)) {
    return { state: "notApplied", fault };
  }
  return count > 1 ? { state: "notApplied", fault, split: true } : { state: "refused", fault };
}

type Exchanged<Actions extends srs.Action[]> = srs.Answer<srs.Results<Actions>> | { failure: unknown };

/** Posts with the witness watching. Its errors, unlike the client's, are thrown. */
async function exchange<Actions extends srs.Action[]>(
  client: srs.SrsClient,
  actions: [...Actions],
  witness: Witness,
): Promise<Exchanged<Actions>> {
  const prepared = await client.prepare(actions).catch((failure: unknown) => ({ failure }));
  if ("failure" in prepared) return prepared;

  await witness.sending({ text: prepared.xml, signature: prepared.signature });
  const answer = await client.post<Actions>(prepared).catch((failure: unknown) => ({ failure }));
  const holder = "failure" in answer ? answer.failure : answer;
  const { reply } = (holder as { exchange?: { reply?: srs.RawReply } }).exchange ?? {};
  if (reply) await witness.received({ text: reply.xml, signature: reply.signature });
  return answer;
}

function readFinding({ actionId, write }: PendingWrite, registrarId: string, reply: srs.Reply<"GetMessages">): Finding {
  const stored = [...reply.Response, ...reply.Message.map((message) => message.Response)].filter(
    (response) => response.TransId === actionId && response.OrigRegistrarId === registrarId,
  );
  if (stored.length === 0) return { state: "noRecord" };
  // A second copy's "already used" may be stored beside the first copy's real answer.
  const outcomes = stored.map((response) => readOutcome(write, response));
  const rank = ["done", "unknown", "refused", "deferred"];
  const telling = outcomes.filter((each) => each.state === "done" || each.fault.id !== "ACTION_ID_ALREADY_USED");
  const [best] = telling.sort((a, b) => rank.indexOf(a.state) - rank.indexOf(b.state));
  if (best && best.state !== "unknown") return best;
  const fault: Fault = {
    id: "UNDETERMINED",
    message: "The registry's own record does not say whether this was done.",
    advice: "Look at the domain at the registry, then say whether it was done.",
    registryWords: best?.fault.registryWords,
  };
  return { state: "undetermined", fault };
}

export function srsWrites(client: srs.SrsClient, registrarId: string): RegistryWrites {
  return {
    remembersDays: REMEMBERS_DAYS,

    async send(writes, witnessOf) {
      const answer = await exchange(client, writes.map(toAction), witnessOf(writes));
      if ("failure" in answer) return writes.map(() => outcomeOfFailure(answer.failure, writes.length));
      return answer.results.map((result, index) => {
        const { write } = writes[index] as PendingWrite;
        return readOutcome(write, result.response, answer.exchange.request.xml);
      });
    },

    async enquire(pending, witness) {
      const query: srs.Action<"GetMessages"> = {
        Action: "GetMessages",
        ActionId: pending.actionId,
        OriginatingRegistrarId: registrarId,
        RecipientRegistrarId: registrarId,
      };
      const answer = await exchange<[typeof query]>(client, [query], witness);
      if ("failure" in answer) return { state: "unknown", fault: faultOfFailure(answer.failure) };
      const [result] = answer.results;
      if (!result.ok) return { state: "unknown", fault: faultOfError(result.error) };
      return readFinding(pending, registrarId, result.response);
    },
  };
}
