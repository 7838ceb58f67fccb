import { findForbidden, requireWithinSize, type XmlElement, XmlError, xmlLimits } from "./tree";

export interface XmlStyle {
  /** Open with an XML declaration. */
  declaration?: boolean;
  /** The system id for a DOCTYPE. */
  doctype?: string;
  /** Put text in CDATA sections. */
  cdata?: boolean;
  /** Write everything outside printable ASCII as a numeric reference, so that no transport can alter it. */
  ascii?: boolean;
  /** One element a line, for people. Elements that hold text are left as they are. */
  indent?: boolean;
}

const xmlName = /^[\p{L}_:][\p{L}\p{M}\p{N}_:.\-·]*$/u;
const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const escapes = { ascii: /[&<>"]|[^ -~]/gu, attribute: /[&<>"\t\n\r]/g, text: /[&<>\r]/g };

export function writeXml(root: XmlElement, style: XmlStyle = {}): string {
  const declaration = style.declaration ? '<?xml version="1.0" encoding="UTF-8"?>\n' : "";
  const doctype = style.doctype ? `<!DOCTYPE ${root.name} SYSTEM "${style.doctype}">\n` : "";
  const xml = declaration + doctype + writeElement(root, style, 1) + (style.declaration ? "\n" : "");
  requireWithinSize(Buffer.byteLength(xml));
  return xml;
}

function writeElement({ name, attributes, children }: XmlElement, style: XmlStyle, depth: number): string {
  if (depth > xmlLimits.depth) throw new XmlError(`Elements nest deeper than the limit of ${xmlLimits.depth} levels.`);
  let tag = `<${checkName(name)}`;
  for (const [key, value] of Object.entries(attributes)) {
    checkText(value, `${name}@${key}`);
    tag += ` ${checkName(key)}="${escape(value, style.ascii ? escapes.ascii : escapes.attribute)}"`;
  }
  if (children.every((child) => child === "")) return `${tag}/>`;

  const indent = style.indent && children.every((child) => typeof child !== "string");
  const inner = style.indent && !indent ? { ...style, indent: false } : style;
  const margin = (level: number): string => (indent ? `\n${"  ".repeat(level)}` : "");
  const content = children.map((child) =>
    typeof child === "string" ? writeText(child, name, style) : margin(depth) + writeElement(child, inner, depth + 1),
  );
  return `${tag}>${content.join("")}${margin(depth - 1)}</${name}>`;
}

function writeText(text: string, owner: string, style: XmlStyle): string {
  checkText(text, owner);
  if (style.ascii) return escape(text, escapes.ascii);
  if (!style.cdata) return escape(text, escapes.text);
  // A section cannot hold its own end mark, and a reader would turn a carriage return in one into a line feed.
  return `<![CDATA[${text.replaceAll("]]>", "]]]]><![CDATA[>").replaceAll("\r", "]]>&#13;<![CDATA[")}]]>`;
}

function escape(text: string, pattern: RegExp): string {
  return text.replace(pattern, (character) => entities[character] ?? `&#${character.codePointAt(0)};`);
}

function checkName(name: string): string {
  if (!xmlName.test(name)) throw new XmlError(`${JSON.stringify(name)} is not an XML name.`);
  return name;
}

function checkText(text: string, owner: string): void {
  const bad = findForbidden(text);
  if (bad) throw new XmlError(`${owner} holds the character ${bad.label}, which XML cannot carry.`);
}
