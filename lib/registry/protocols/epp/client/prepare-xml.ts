import { randomUUID } from "node:crypto";
import { childElements, parseXml, writeXml } from "../../xml";
import { decodeCommand } from "../codec/commands";
import { notEpp } from "../codec/layouts";
import { InvalidDocumentError } from "../codec/problems";
import { type CommandType, isWrite } from "../schema/messages";

export interface Outgoing {
  type: CommandType | "other";
  isWrite: boolean;
  clientTransactionId: string;
  encode(extensionUris: readonly string[]): string;
}

/** Checks a command that someone wrote by hand, and gives it a clTRID if it has none. Unknown objects are let through. */
export function prepareXml(xml: string): Outgoing {
  const decoded = decodeCommand(xml);
  if (decoded.kind === "hello") throw notEpp("This is a hello, not a command.");
  if (decoded.kind === "fault") {
    const faults = decoded.problems.filter(({ kind }) => kind !== "unsupported");
    if (faults.length > 0) throw new InvalidDocumentError(faults);
  }
  const command = decoded.kind === "command" ? decoded.command : undefined;
  if (command) refuseSessionCommand(command.type);

  const given = (decoded.kind === "command" ? decoded.command : decoded).clientTransactionId;
  const clientTransactionId = given ?? randomUUID();
  // Written afresh, since the file may declare an encoding other than the UTF-8 that is sent.
  const root = parseXml(xml);
  const [body] = childElements(root);
  if (body && !given) {
    body.children.push({
      name: body.name.replace(/command$/, "clTRID"),
      attributes: {},
      children: [clientTransactionId],
    });
  }
  const request = writeXml(root, { declaration: true });
  return {
    type: command?.type ?? "other",
    isWrite: !command || isWrite(command),
    clientTransactionId,
    encode: () => request,
  };
}

export function refuseSessionCommand(type: CommandType): void {
  if (type === "login" || type === "logout")
    throw notEpp(`A ${type} cannot be sent: the client logs in and out by itself.`);
}
