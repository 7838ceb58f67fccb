import { XMLParser, XMLValidator } from "fast-xml-parser";
import { screenXml } from "./screen-xml";
import { findForbidden, type XmlElement, XmlError, type XmlNode } from "./tree";

type ParsedNode = Record<string, unknown>;

// Every convenience is off: each one changes ids, digests or people's text.
const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "@",
  parseTagValue: false,
  parseAttributeValue: false,
  trimValues: false,
  processEntities: false,
  ignoreDeclaration: true,
  ignorePiTags: true,
  cdataPropName: "#cdata",
  commentPropName: "#comment",
  jPath: false,
});

/** Reads a document into a tree. A DOCTYPE is tolerated and never loaded; comments are dropped. */
export function parseXml(source: string): XmlElement {
  const text = source.replace(/^\ufeff?[ \t\r\n]*(?=<\?xml)|^\ufeff/, "").replace(/\r\n?/g, "\n");
  screenXml(text);
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw new XmlError(`Line ${verdict.err.line}: ${verdict.err.msg}`);

  const root = toNodes(runParser(text)).find((node) => typeof node !== "string");
  if (!root) throw new XmlError("The document is empty.");
  return root;
}

function runParser(text: string): ParsedNode[] {
  try {
    return parser.parse(text) as ParsedNode[];
  } catch (cause) {
    // The parser quotes the text around a fault, which may hold a secret.
    const reason = cause instanceof Error ? cause.message.replace(/ Context:.*/s, "") : "unknown fault";
    throw new XmlError(`The document cannot be read: ${reason}`);
  }
}

function toNodes(parsed: ParsedNode[]): XmlNode[] {
  const nodes: XmlNode[] = [];
  for (const item of parsed) {
    const node = toNode(item);
    const last = nodes.at(-1);
    if (typeof node === "string" && typeof last === "string") nodes[nodes.length - 1] = last + node;
    else nodes.push(node);
  }
  return nodes;
}

function toNode(item: ParsedNode): XmlNode {
  if ("#text" in item) return resolveReferences(String(item["#text"]));
  if ("#cdata" in item) return (item["#cdata"] as ParsedNode[]).map((part) => String(part["#text"])).join("");
  // Empty text marks the place, because a DTD counts even a comment as content.
  if ("#comment" in item) return "";

  const name = Object.keys(item).find((key) => key !== ":@") ?? "";
  const attributes = Object.entries((item[":@"] ?? {}) as Record<string, string>).map(
    ([key, value]): [string, string] => [key.slice(1), resolveReferences(value.replace(/[\t\n]/g, " "))],
  );
  return { name, attributes: Object.fromEntries(attributes), children: toNodes(item[name] as ParsedNode[]) };
}

const named = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

function resolveReferences(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(
    /&(?:#x([0-9a-fA-F]+);|#([0-9]+);|(\w+);)?/g,
    (whole, hex?: string, decimal?: string, name?: string) => {
      if (whole === "&") throw new XmlError('A bare "&" must be written as &amp;.');
      if (name !== undefined) {
        const character = named.get(name);
        if (character) return character;
        throw new XmlError(`XML has no entity ${whole.slice(0, 24)} Write the character itself, or its number.`);
      }
      const code = hex === undefined ? Number(decimal) : parseInt(hex, 16);
      if (code > 0x10ffff || findForbidden(String.fromCodePoint(code))) {
        throw new XmlError(`XML cannot hold the character ${whole.slice(0, 24)}`);
      }
      return String.fromCodePoint(code);
    },
  );
}
