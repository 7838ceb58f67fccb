import { findForbidden, isBlank, MB, TooLargeError, XmlError, type XmlLimits, xmlLimits } from "./tree";

const MAX_NAME = 256;
const MAX_ATTRIBUTES = 100;
/** How many of each a document may have, for each element that it may have. */
const allowance = { elements: 1, attributes: 4, "character references": 4 };

const tagPart = /["'<>]/g;
const longName = new RegExp(String.raw`(?:^|[\s</])[^\s</=]{${MAX_NAME + 1}}`);

/**
 * One quick pass for the limits, and for the faults that fast-xml-parser's validator lets through:
 * unclosed comments, "<" in an attribute, a second root and text after the first.
 * `onText` is told where each run of text inside the root begins and ends.
 */
export function screenXml(text: string, limits: XmlLimits, onText?: (start: number, end: number) => void): void {
  const counts = { elements: 0, attributes: 0, "character references": 0 };
  const count = (what: keyof typeof counts): void => {
    const most = limits.elements * allowance[what];
    if (++counts[what] <= most) return;
    throw new TooLargeError(`The document has more ${what} than the limit of ${most.toLocaleString("en-NZ")}.`);
  };
  const countReferences = (raw: string): void => {
    for (let at = raw.indexOf("&"); at >= 0; at = raw.indexOf("&", at + 1)) count("character references");
  };
  const fail = (index: number, message: string): never => {
    throw new XmlError(`Line ${lineAt(text, index)}: ${message}`);
  };
  const after = (start: number, from: number, closer: string, what: string): number => {
    const index = text.indexOf(closer, from);
    return index < 0 ? fail(start, `${what} is never closed. The document may be cut short.`) : index + closer.length;
  };
  const afterTag = (start: number): number => {
    tagPart.lastIndex = start + 1;
    for (let attributes = 1; ; attributes++) {
      const from = tagPart.lastIndex;
      const part = tagPart.exec(text);
      if (!part) return fail(start, "a tag is never closed. The document may be cut short.");
      if (part.index - start > MB) fail(start, "a tag is longer than the limit of 1 MB.");
      const names = text.slice(from, part.index);
      if (longName.test(names)) fail(start, `a name is longer than the limit of ${MAX_NAME} characters.`);
      if ((part[0] === ">" ? /=/ : /=[^]*=/).test(names)) fail(start, "an attribute needs a value in quotes.");
      if (part[0] === ">") return tagPart.lastIndex;
      if (part[0] === "<") return fail(start, 'a tag is not closed before the next "<". In text, write it as &lt;.');
      tagPart.lastIndex = after(start, tagPart.lastIndex, part[0], "an attribute's value");
      const value = text.slice(part.index + 1, tagPart.lastIndex - 1);
      if (value.includes("<"))
        fail(part.index, 'an attribute holds "<" (write it as &lt;) or lacks its closing quote.');
      if (attributes > MAX_ATTRIBUTES)
        fail(start, `an element has more attributes than the limit of ${MAX_ATTRIBUTES}.`);
      // It is copied into the name of each attribute that is in it.
      if (value.length > MAX_NAME && /\sxmlns\b/.test(names))
        fail(start, `a namespace is longer than the limit of ${MAX_NAME} characters.`);
      count("attributes");
      countReferences(value);
    }
  };
  const afterDoctype = (start: number): number => {
    const end = after(start, start, ">", "the DOCTYPE");
    if (!text.slice(start, end).includes("[")) return end;
    const subsetEnd = after(start, start, "]", "the DOCTYPE");
    if (!isBlank(text.slice(text.indexOf("[", start) + 1, subsetEnd - 1))) {
      fail(start, "entity declarations, and other declarations inside a DOCTYPE, are not allowed.");
    }
    return after(start, subsetEnd, ">", "the DOCTYPE");
  };

  const bad = findForbidden(text);
  if (bad) fail(bad.index, `XML cannot hold the character ${bad.label}.`);

  let depth = 0;
  let rootSeen = false;
  for (let at = 0; at < text.length;) {
    const next = text.indexOf("<", at);
    const between = text.slice(at, next < 0 ? undefined : next);
    if (depth === 0 && !isBlank(between)) {
      fail(at + between.search(/[^ \t\r\n]/), "there is text outside the root element, so this is not XML.");
    }
    if (between.includes("]]>")) fail(at, '"]]>" in text must be written as ]]&gt;.');
    if (next < 0) break;
    countReferences(between);
    if (depth > 0 && between) onText?.(at, next);
    // A comment or a CDATA section costs as much as an element, so it counts as one.
    if (text[next + 1] !== "/") count("elements");

    if (text.startsWith("<!--", next)) at = after(next, next + 4, "-->", "a comment");
    else if (text.startsWith("<?", next)) at = after(next, next + 2, "?>", "a processing instruction");
    else if (text.startsWith("<![CDATA[", next) && depth > 0) at = after(next, next, "]]>", "a CDATA section");
    else if (text.startsWith("<!DOCTYPE", next) && !rootSeen) at = afterDoctype(next);
    else if (text.startsWith("<!", next)) fail(next, "entity declarations and other declarations are not allowed.");
    else {
      at = afterTag(next);
      if (text[next + 1] === "/") depth = Math.max(0, depth - 1);
      else {
        if (depth === 0 && rootSeen) fail(next, "a second root element begins. A document has only one.");
        if (depth === xmlLimits.depth) fail(next, `elements nest deeper than the limit of ${xmlLimits.depth} levels.`);
        rootSeen = true;
        if (text[at - 2] !== "/") depth += 1;
      }
    }
  }
  if (!rootSeen) throw new XmlError("The document is empty.");
  if (depth > 0) fail(text.length, "an element is never closed. The document may be cut short.");
}

function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < index; at = text.indexOf("\n", at + 1)) line += 1;
  return line;
}
