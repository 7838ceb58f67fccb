import type { Fault } from "@/lib/registry/model";
import * as srs from "@/lib/registry/protocols/srs";
import { faultOfFailure } from "./faults";

type Words = [message: string, advice: string];

const unreachable: Words = [
  "Nothing answers at the registry's address.",
  "Check the URL, that the registry is up, and that it lets this server's address through its firewall.",
];
const notAnSrs: Words = ["Something answered, but not as an SRS does.", "Check the URL, its path included."];
const keyRefused: Words = [
  "The registry does not accept this key for this registrar id.",
  "Check the registrar id, and that the registry has added the public half of the key.",
];

const unsent: Partial<Record<srs.NotSentReason, Words>> = {
  connection: unreachable,
  timeout: unreachable,
  tls: ["No secure connection could be made to the registry.", "Check the URL, and upload the registry's CA file."],
};

const unanswered: Partial<Record<srs.NoAnswerReason, Words>> = {
  timeout: ["The registry took the request, but did not answer in time.", "Try again, or lengthen the time-out."],
  cut: ["The registry cut the connection.", "It may be down. Try again in a few minutes."],
  malformed: notAnSrs,
  unsigned: [
    "The reply is not signed, so it cannot be trusted.",
    "Check the URL, and read the reply's own words: a registry that is down may not sign.",
  ],
  "bad-signature": [
    "The reply's signature does not pass with the registry's keys that we hold.",
    "Upload the registry's present public key. If it signs with SHA-1 or DSA, allow legacy signatures.",
  ],
};

const refusals: Record<string, Words> = {
  SIG_INVALID: keyRefused,
  SIG_VERIFY_FAILED: keyRefused,
  UNKNOWN_REGISTRAR: ["The registry does not know this registrar id.", "Check it against what the registry gave you."],
  VERMAJOR_TOO_HIGH: ["The registry does not speak this version of the protocol.", "Set a lower version."],
};

function wordsFor(failure: unknown, fault: Fault): Words | undefined {
  if (failure instanceof srs.NotSentError) return unsent[failure.reason];
  if (!(failure instanceof srs.NoAnswerError)) return refusals[fault.id];
  // The SRS leaves some refusals unsigned. They prove nothing, but they tell an admin where to look.
  const claimed = /ErrorId="([A-Z_]+)"/.exec(failure.exchange.reply?.xml ?? "")?.[1];
  return (failure.reason === "unsigned" && refusals[claimed ?? ""]) || unanswered[failure.reason];
}

/** Why a request failed, in terms of the setting that an admin should look at. */
export function diagnose(failure: unknown): Fault {
  const fault = faultOfFailure(failure);
  const words = wordsFor(failure, fault);
  return words ? { ...fault, message: words[0], advice: words[1] } : fault;
}
