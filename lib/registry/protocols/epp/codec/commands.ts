import { type NamedElement, XmlError } from "../../xml";
import { commandExtensions } from "../schema/extensions";
import { one, optional } from "../schema/fields";
import {
  type CommandDraft,
  commandLayouts,
  type EppCommand,
  type Layout,
  transferOperations,
} from "../schema/messages";
import { namespaces } from "../schema/namespaces";
import { choice, transactionId } from "../schema/values";
import { readExtensions, writeExtensions } from "./extensions";
import {
  type DecodeOptions,
  type EncodeOptions,
  findLayout,
  openDocument,
  type Opened,
  readLayout,
  writeDocument,
  writeLayout,
} from "./layouts";
import { InvalidDocumentError, type Problem } from "./problems";
import type { Reader } from "./reader";
import { elementsIn, eppElement, newElement } from "./steps";
import { Writer } from "./writer";

const operationField = one("@op", choice(...transferOperations));
const idField = optional("clTRID", transactionId);
const objectVerbs = ["check", "create", "delete", "info", "renew", "transfer", "update"];

/** Throws InvalidDocumentError, naming each field that XML or the XSDs would refuse. */
export function encodeCommand(command: CommandDraft, options: EncodeOptions = {}): string {
  const { type } = command;
  if (!Object.hasOwn(commandLayouts, type)) {
    throw new InvalidDocumentError([{ kind: "value", path: "type", message: "is not the name of a command" }]);
  }
  const writer = new Writer();
  const layout: Layout = commandLayouts[type];
  const object = writeLayout(writer, layout, command, type);
  // RFC 3915 and RFC 5910 want an empty change when an extension holds the whole update.
  if (type === "domain:update" && object.children.length === 1)
    object.children.push(newElement({ ...object, name: "chg" }));
  const verb = layout.namespace === namespaces.epp ? object : eppElement(layout.element, object);
  if (command.type === "domain:transfer" || command.type === "contact:transfer") {
    writer.field(verb, operationField, command.operation, `${type}.operation`);
  }
  const rules = { known: commandExtensions[type] ?? [], agreed: options.extensionUris, unagreed: "refuse" } as const;
  const body = eppElement("command", verb, ...writeExtensions(writer, command, rules, type));
  writer.field(body, idField, command.clientTransactionId, `${type}.clientTransactionId`);
  return writeDocument(writer, body, options);
}

export function encodeHello(): string {
  return writeDocument(new Writer(), eppElement("hello"));
}

/** 2000 unknown command, 2001 syntax, 2003 missing, 2005 value, 2101 not for that object, 2307 unknown object. */
export type FaultCode = 2000 | 2001 | 2003 | 2005 | 2101 | 2307;

export interface CommandFault {
  kind: "fault";
  /** What a server should answer. */
  code: FaultCode;
  problems: Problem[];
  /** Given only if it is valid, so that it can be echoed. */
  clientTransactionId?: string;
}

export type DecodedCommand = { kind: "hello" } | { kind: "command"; command: EppCommand } | CommandFault;

/** Reads as strictly as a validating server, and never throws. Extensions that it does not know are in `unknown`. */
export function decodeCommand(xml: string, options?: DecodeOptions): DecodedCommand {
  let opened: Opened;
  try {
    opened = openDocument(xml, options);
  } catch (error) {
    if (error instanceof InvalidDocumentError) return { kind: "fault", code: 2001, problems: [...error.problems] };
    if (error instanceof XmlError) return syntaxFault(error.message);
    throw error;
  }
  if (opened.body.name === "hello") return { kind: "hello" };
  if (opened.body.name !== "command") return syntaxFault(`This is a ${opened.body.name}, not a command.`);

  const { command, code, clientTransactionId } = readCommand(opened);
  const { problems } = opened.reader;
  if (command && problems.length === 0) return { kind: "command", command };
  const has = (kind: Problem["kind"]): boolean => problems.some((problem) => problem.kind === kind);
  return {
    kind: "fault",
    code: code ?? (has("syntax") ? 2001 : has("missing") ? 2003 : 2005),
    problems,
    ...(clientTransactionId && !transactionId.fault(clientTransactionId) && { clientTransactionId }),
  };
}

function syntaxFault(message: string): CommandFault {
  return { kind: "fault", code: 2001, problems: [{ kind: "syntax", path: "", message }] };
}

interface Reading {
  command?: EppCommand;
  code?: FaultCode;
  clientTransactionId?: string;
}

export function readCommand({ reader, root, body }: Opened): Reading {
  const path = "epp/command";
  const verb = elementsIn(body).find(({ name }) => name !== "extension" && name !== "clTRID");
  if (!verb) reader.report("syntax", path, "holds no command");
  const { command, code } = verb ? readVerb(reader, verb, `${path}/${verb.name}`) : ({} as Reading);
  const extensions = readExtensions(reader, body, (command && commandExtensions[command.type]) ?? [], path);
  const clientTransactionId = reader.field(body, idField, path);
  if (!command) return { code, clientTransactionId };
  const unknown = reader.finish(root);
  const extras = {
    ...(Object.keys(extensions).length > 0 && { extensions }),
    ...(unknown.length > 0 && { unknown }),
    ...(clientTransactionId && { clientTransactionId }),
  };
  return { command: Object.assign(command, extras), clientTransactionId };
}

function readVerb(reader: Reader, verb: NamedElement, path: string): Reading {
  const refuse = (code: FaultCode, message: string): Reading => {
    reader.report(code === 2101 || code === 2307 ? "unsupported" : "syntax", path, message);
    return { code };
  };
  if (verb.namespace !== namespaces.epp) return refuse(2000, "is not an EPP command");
  if (!objectVerbs.includes(verb.name)) {
    const layout = findLayout(commandLayouts, verb);
    if (!layout)
      return verb.name === "poll" ? refuse(2001, "must have op req or ack") : refuse(2000, "is not an EPP command");
    const command = readLayout(reader, layout, verb, path) as EppCommand | undefined;
    // The XSD allows a message id on a request, where it means nothing.
    if (verb.name === "poll") reader.attribute(verb, "msgID");
    return { command };
  }

  reader.claim([verb]);
  const [object] = elementsIn(verb);
  if (!object?.namespace || object.namespace === namespaces.epp) return refuse(2001, "must hold an object's command");
  const layout = findLayout(commandLayouts, object);
  if (!Object.values(commandLayouts).some(({ namespace }) => namespace === object.namespace)) {
    return refuse(2307, `is for an unknown kind of object, ${object.namespace.slice(0, 200)}`);
  }
  if (object.name !== verb.name) return refuse(2001, `must hold the object's own ${verb.name}`);
  if (!layout) return refuse(2101, "is not a command for this kind of object");
  const operation = verb.name === "transfer" && { operation: reader.field(verb, operationField, path) };
  const command = readLayout(reader, layout, object, `${path}/${object.name}`);
  return { command: command && ({ ...command, ...operation } as EppCommand) };
}
