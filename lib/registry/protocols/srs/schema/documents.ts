import type { Action } from "./actions";
import { element, type Flat, formatted, many, required, string, type ValueOf } from "./fields";
import { error, response } from "./responses";

export const requestRoots = ["NZSRSRequest", "SRSRequest"] as const;
export const responseRoots = ["NZSRSResponse", "SRSResponse"] as const;

/** The version that is sent unless a connection names another. */
export const currentVersion = { VerMajor: "8", VerMinor: "0" } as const;

const versionPart = required(formatted(/^\d+$/, "a whole number"));

/** The root's attributes. Its actions come in any order, which matters, so the codec keeps them as one list. */
export const requestEnvelope = element({ VerMajor: versionPart, VerMinor: versionPart, RegistrarId: string });

// The registry's stored replies hold placeholders such as "__SRSVERMAJOR__", so any text is a version here.
export const responseEnvelope = element(
  {
    VerMajor: required(string),
    VerMinor: required(string),
    RegistrarId: string,
    Response: many(response),
    Error: error,
  },
  { alternatives: [["Response"], ["Error"]] },
);

export type RequestDocument = Flat<
  { Root: (typeof requestRoots)[number]; Actions: Action[] } & ValueOf<typeof requestEnvelope>
>;
export type ResponseDocument = Flat<{ Root: (typeof responseRoots)[number] } & ValueOf<typeof responseEnvelope>>;
export type SrsDocument = RequestDocument | ResponseDocument;

export function isRequestRoot(name: unknown): name is RequestDocument["Root"] {
  return requestRoots.some((root) => root === name);
}

export function isResponseRoot(name: unknown): name is ResponseDocument["Root"] {
  return responseRoots.some((root) => root === name);
}

export function isRequest(document: SrsDocument): document is RequestDocument {
  return isRequestRoot(document.Root);
}
