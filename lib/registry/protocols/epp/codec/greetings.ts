import type { Draft } from "../schema/fields";
import { type Greeting, greeting as layout } from "../schema/session";
import { type DecodeOptions, type EncodeOptions, notEpp, openDocument, type Opened, writeDocument } from "./layouts";
import type { Problem } from "./problems";
import { eppElement } from "./steps";
import { Writer } from "./writer";

const usualPolicy: Draft<Greeting["dataPolicy"]> = {
  access: { none: true },
  statements: [{ purpose: { admin: true }, recipient: { ours: [{}] }, retention: { legal: true } }],
};

export function encodeGreeting(greeting: Draft<Greeting>, options?: EncodeOptions): string {
  const writer = new Writer();
  const whole = { ...greeting, versions: greeting.versions ?? ["1.0"], dataPolicy: greeting.dataPolicy ?? usualPolicy };
  return writeDocument(writer, writer.group(eppElement("greeting"), layout, whole, "greeting"), options);
}

export function decodeGreeting(xml: string, options?: DecodeOptions): { greeting: Greeting; problems: Problem[] } {
  const opened = openDocument(xml, options);
  if (opened.body.name !== "greeting") throw notEpp(`This is a ${opened.body.name}, not a greeting.`);
  return { greeting: readGreeting(opened), problems: opened.reader.problems };
}

export function readGreeting({ reader, root, body }: Opened): Greeting {
  const greeting = reader.group(body, layout, "epp/greeting");
  reader.finish(root);
  return greeting;
}
