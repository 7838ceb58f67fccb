import { type ErrorAdvice, unknown } from "../../srs/errors/advice";
import { hideSecretsInText } from "../hide-secrets";
import type { Result } from "../schema/messages";
import { knownCiraCodes, knownResults } from "./result-codes";

export interface ResultExplanation extends ErrorAdvice {
  code: number;
  ciraCode?: number;
  known: boolean;
  /** The registry's own words, without secrets. */
  description: string;
  details: string[];
}

type Failure = Pick<Result, "code"> & Partial<Result> & { otherResults?: Result[] };

/** Says what a failure means. Pass the request's XML to have its secrets removed from the registry's words too. */
export function explainResult(result: Failure, requestXml = ""): ResultExplanation {
  const { code } = result;
  const all = [result, ...(result.otherResults ?? [])].flatMap(({ details = [] }) => details);
  const ciraCode = all.find((detail) => detail.ciraCode !== undefined)?.ciraCode;
  const general = knownResults[code];
  const fallback = unknown(
    `The registry answered with code ${code}.`,
    "Check whether the change was made before you try again.",
  );
  const { explanation, advice } = knownCiraCodes[ciraCode ?? 0] ?? general ?? fallback;
  return {
    code,
    ...(ciraCode !== undefined && { ciraCode }),
    known: general !== undefined,
    outcome: (general ?? fallback).outcome,
    explanation,
    advice,
    description: hideSecretsInText(result.message ?? "", requestXml),
    details: all.map(({ reason, text }) => hideSecretsInText(reason ?? text ?? "", requestXml)).filter(Boolean),
  };
}

/** InternetNZ's registry answers a wrong user or password with 2004, where the RFC has 2200. */
export function meaningAtLogin(code: number): number {
  return code === 2004 ? 2200 : code;
}

/** One passage for a log or a terminal. `meaning` is the code to explain it as. */
export function describeResult(result: Failure, requestXml?: string, meaning = result.code): string {
  const { ciraCode, description, details, explanation, advice } = explainResult(
    { ...result, code: meaning },
    requestXml,
  );
  const words = [description, ...details].filter(Boolean).join("; ");
  return `${result.code}${ciraCode ? `/${ciraCode}` : ""}${words ? ` (${words})` : ""}: ${explanation} ${advice}`;
}
