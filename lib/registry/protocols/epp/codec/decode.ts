import type { EppCommand, EppResponse } from "../schema/messages";
import type { Greeting } from "../schema/session";
import { readCommand } from "./commands";
import { readGreeting } from "./greetings";
import { type DecodeOptions, openDocument, type Opened } from "./layouts";
import { InvalidDocumentError, type Problem } from "./problems";
import { readResponse } from "./responses";

export type EppDocument =
  | { kind: "hello" }
  | { kind: "greeting"; greeting: Greeting }
  | { kind: "command"; command: EppCommand }
  | { kind: "response"; response: EppResponse };

/** Reads any EPP document, leniently. Throws XmlError or InvalidDocumentError if nothing can be made of it. */
export function decode(xml: string, options?: DecodeOptions): { document: EppDocument; problems: Problem[] } {
  const opened = openDocument(xml, options);
  return { document: read(opened), problems: opened.reader.problems };
}

function read(opened: Opened): EppDocument {
  if (opened.body.name === "hello") return { kind: "hello" };
  if (opened.body.name === "greeting") return { kind: "greeting", greeting: readGreeting(opened) };
  if (opened.body.name === "response") return { kind: "response", response: readResponse(opened) };
  const { command } = readCommand(opened);
  if (!command) throw new InvalidDocumentError(opened.reader.problems);
  return { kind: "command", command };
}
