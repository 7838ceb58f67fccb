import { declareNamespaces, type NamedElement, parseXml, resolveNamespaces, writeXml, type XmlLimits } from "../../xml";
import type { Layout } from "../schema/messages";
import { namespaces, prefixes } from "../schema/namespaces";
import { InvalidDocumentError } from "./problems";
import { Reader } from "./reader";
import { elementsIn, eppElement, newElement } from "./steps";
import type { Writer } from "./writer";

export interface EncodeOptions {
  /** The extensions agreed at login. They decide which version of fee and fury is written. */
  extensionUris?: readonly string[];
  /** One element a line, for people. */
  indent?: boolean;
}

export interface DecodeOptions {
  /** Less than any document is allowed. */
  limits?: XmlLimits;
}

export function writeDocument(writer: Writer, body: NamedElement, { indent }: EncodeOptions = {}): string {
  if (writer.problems.length > 0) throw new InvalidDocumentError(writer.problems);
  return writeXml(declareNamespaces(eppElement("epp", body), prefixes), { declaration: true, indent });
}

export interface Opened {
  reader: Reader;
  root: NamedElement;
  body: NamedElement;
}

/** Throws XmlError for what is not XML, and InvalidDocumentError for what is not EPP. */
export function openDocument(xml: string, { limits }: DecodeOptions = {}): Opened {
  const root = resolveNamespaces(parseXml(xml, limits));
  if (root.name !== "epp" || root.namespace !== namespaces.epp) {
    throw notEpp(`This is not EPP: the root must be <epp> in the namespace ${namespaces.epp}.`);
  }
  const body = elementsIn(root).find(
    ({ namespace, name }) => namespace === namespaces.epp && /^(greeting|hello|command|response)$/.test(name),
  );
  if (!body) throw notEpp("The document holds no greeting, hello, command or response.");
  const reader = new Reader();
  reader.claim([body]);
  return { reader, root, body };
}

export function notEpp(message: string): InvalidDocumentError {
  return new InvalidDocumentError([{ kind: "syntax", path: "", message }]);
}

export function writeLayout(writer: Writer, layout: Layout, value: unknown, path: string): NamedElement {
  const { namespace, marker, op } = layout;
  const element = newElement({ namespace, name: layout.element });
  if (op) element.attributes.op = op;
  if (marker) element.children.push(newElement({ namespace, name: marker }));
  return writer.group(element, layout.type, value, path);
}

/** The layout that an element has, with its key in the table. */
export function findLayout(layouts: Record<string, Layout>, element: NamedElement): [string, Layout] | undefined {
  return Object.entries(layouts).find(
    ([, { namespace, element: name, marker, op }]) =>
      namespace === element.namespace &&
      name === element.name &&
      (!op || element.attributes.op?.trim() === op) &&
      (!marker || elementsIn(element).some((child) => child.name === marker)),
  );
}

export function readLayout(
  reader: Reader,
  [type, layout]: [string, Layout],
  element: NamedElement,
  path: string,
): object | undefined {
  reader.claim([element]);
  if (layout.op) reader.attribute(element, "op");
  if (layout.marker) reader.child(element, layout.marker);
  const value = reader.part(element, layout.type, path);
  return value ? { type, ...value } : undefined;
}
