import type { NamedElement } from "../../xml";
import type { Extension } from "../schema/extensions";
import type { Draft } from "../schema/fields";
import type { UnknownElement } from "../schema/messages";
import type { Reader } from "./reader";
import { elementsIn, eppElement, newElement } from "./steps";
import { isEmpty, type Writer } from "./writer";

export function readExtensions(
  reader: Reader,
  parent: NamedElement,
  known: readonly Extension[],
  path: string,
): object {
  const extensions: Record<string, unknown> = {};
  const holder = reader.child(parent, "extension", { open: true });
  const elements = elementsIn(holder);
  if (holder && elements.length === 0) reader.report("syntax", `${path}/extension`, "must not be empty");
  for (const element of elements) {
    const match = known.find((each) => each.namespace === element.namespace && each.element === element.name);
    if (!match || match.key in extensions) continue;
    reader.claim([element]);
    const wire = reader.part(element, match.type, `${path}/extension/${element.name}`);
    if (wire) extensions[match.key] = { ...match.tags, ...((match.reshape?.read(wire) ?? wire) as object) };
  }
  return extensions;
}

interface Extended {
  extensions?: object;
  unknown?: readonly Draft<UnknownElement>[];
}

export interface ExtensionRules {
  known: readonly Extension[];
  /** The session's namespaces. With none, any may be used. */
  agreed?: readonly string[];
  /** A server leaves out what the client did not ask for. A client must not: it would lose a part of its command. */
  unagreed: "omit" | "refuse";
}

/** The `extension` element, unless it would be empty. */
export function writeExtensions(
  writer: Writer,
  message: Extended,
  rules: ExtensionRules,
  path: string,
): NamedElement[] {
  const elements: NamedElement[] = [];
  for (const [key, value] of Object.entries(message.extensions ?? {}) as [string, Record<string, unknown> | null][]) {
    if (value === null || isEmpty(value)) continue;
    const at = `${path}.extensions.${key}`;
    const fitting = rules.known.filter(
      (each) =>
        each.key === key &&
        Object.entries(each.tags ?? {}).every(
          ([tag, word]) => value[tag] === word || (tag === "version" && !value[tag]),
        ),
    );
    const match = fitting.find(({ namespace }) => rules.agreed?.includes(namespace) ?? true);
    if (fitting.length === 0) writer.report("syntax", at, "is not an extension, or a version of one, that fits here");
    else if (match) {
      const wire = match.reshape?.write(value) ?? value;
      if (typeof wire === "string") writer.report("value", at, wire);
      else elements.push(writer.group(newElement({ ...match, name: match.element }), match.type, wire, at));
    } else if (rules.unagreed === "refuse") writer.report("unsupported", at, "is not offered by this registry");
  }
  const all = [...elements, ...keptIn("extension", message)];
  return all.length > 0 ? [eppElement("extension", ...all)] : [];
}

export function keptIn(parent: string, { unknown = [] }: Extended): NamedElement[] {
  return unknown.filter((element) => element.parent === parent).map(completeElement);
}

export function completeElement({ namespace, name, attributes, children = [] }: Draft<NamedElement>): NamedElement {
  const whole = children.map((child) => (typeof child === "string" ? child : completeElement(child)));
  return { namespace, name, attributes: { ...attributes }, children: whole };
}
