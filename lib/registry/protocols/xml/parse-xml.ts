import { XMLParser, XMLValidator } from "fast-xml-parser";
import { screenXml } from "./screen-xml";
import {
  findForbidden,
  MB,
  requireWithinSize,
  type XmlElement,
  XmlError,
  type XmlLimits,
  xmlLimits,
  type XmlNode,
} from "./tree";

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
export function parseXml(source: string, limits: XmlLimits = xmlLimits): XmlElement {
  requireWithinSize(Buffer.byteLength(source), limits);
  const text = screened(withPlainLineEnds(source.replace(/^\ufeff?[ \t\r\n]*(?=<\?xml)|^\ufeff/, "")), limits);
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw new XmlError(`Line ${verdict.err.line}: ${verdict.err.msg}`);

  const root = toNodes(runParser(text)).find((node) => typeof node !== "string");
  if (!root) throw new XmlError("The document is empty.");
  return root;
}

/** In pieces, since one `replace` would keep a list of millions of matches. */
function withPlainLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/[^]{1,65536}\n?/g, (piece) => piece.split(/\r\n?/).join("\n")) : text;
}

/** Begins a CDATA section that was plain text. No document can hold it. */
const WAS_TEXT = "\0";

/**
 * The parser joins text a character at a time, which makes a gigabyte of 32 MB. It takes a CDATA section whole, so a
 * large document's text is given to it as those.
 */
function screened(text: string, limits: XmlLimits): string {
  const pieces: string[] = [];
  let from = 0;
  const wrap = (start: number, end: number): void => {
    pieces.push(`${text.slice(from, start)}<![CDATA[${WAS_TEXT}${text.slice(start, end)}]]>`);
    from = end;
  };
  screenXml(text, limits, text.length > MB ? wrap : undefined);
  return pieces.join("") + text.slice(from);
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
  if ("#cdata" in item) {
    const text = (item["#cdata"] as ParsedNode[]).map((part) => String(part["#text"])).join("");
    return text.startsWith(WAS_TEXT) ? resolveReferences(text.slice(1)) : text;
  }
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
