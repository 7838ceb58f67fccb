import {
  findForbidden,
  isBlank,
  requireWithinSize,
  TooLargeError,
  type XmlElement,
  XmlError,
  type XmlLimits,
  xmlLimits,
  type XmlNode,
} from "./tree";

const MAX_NAME = 256;
const MAX_ATTRIBUTES = 100;
/** How many attributes, and how many references, a document may have for each element that it may have. */
const PER_ELEMENT = 4;

const nameStart = String.raw`:A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd`;
const xmlName = new RegExp(String.raw`^[${nameStart}][\u0300-\u036f${nameStart}\-.\d\xb7\u203f\u2040]*$`);
const word = /[^ \t\n<>/="']*/y;
const gap = /[ \t\n]*/y;
const reference = /&(?:#x([0-9a-fA-F]+);|#([0-9]+);|(\w+);)?/g;
const named = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

/**
 * Reads a document into a tree, counting as it goes, so that the limits bound its time and memory. The libraries join
 * text a piece at a time, which makes a gigabyte of 32 MB. A DOCTYPE is tolerated and never loaded.
 */
export function parseXml(source: string, limits: XmlLimits = xmlLimits): XmlElement {
  requireWithinSize(Buffer.byteLength(source), limits);
  const text = source.replace(/^\ufeff?[ \t\r\n]*(?=<\?xml)|^\ufeff/, "");
  return new Parser(replaceInPieces(text, /\r\n?/g, "\n"), limits).read();
}

/** One `replace` would keep a list of millions of matches. */
function replaceInPieces(text: string, pattern: RegExp, by: string): string {
  return text.search(pattern) < 0 ? text : text.replace(/[^]{1,65536}\n?/g, (piece) => piece.split(pattern).join(by));
}

class Parser {
  #at = 0;
  #root: XmlElement | undefined;
  readonly #open: XmlElement[] = [];
  readonly #counts = { elements: 0, attributes: 0, "character references": 0 };

  constructor(
    private readonly text: string,
    private readonly limits: XmlLimits,
  ) {}

  read(): XmlElement {
    const { text } = this;
    const bad = findForbidden(text);
    if (bad) this.#fail(`XML cannot hold the character ${bad.label}.`, bad.index);
    while (this.#at < text.length) {
      if (this.#take("</")) this.#closingTag();
      else if (this.#take("<")) this.#markup();
      else this.#text();
    }
    if (!this.#root) throw new XmlError("The document is empty.");
    if (this.#open.length > 0) this.#neverClosed("an element");
    return this.#root;
  }

  #text(): void {
    const end = this.text.indexOf("<", this.#at);
    const raw = this.text.slice(this.#at, end < 0 ? undefined : end);
    if (this.#open.length === 0 && !isBlank(raw)) {
      this.#match(gap);
      this.#fail("there is text outside the root element, so this is not XML.");
    }
    if (raw.includes("]]>")) this.#fail('"]]>" in text must be written as ]]&gt;.');
    this.#add(this.#resolve(raw));
    this.#at += raw.length;
  }

  /** A comment or a CDATA section costs as much as an element, so it counts as one. */
  #markup(): void {
    this.#count("elements");
    if (this.#take("!--")) {
      this.#upTo("-->", "a comment");
      // Empty text marks the place, because a DTD counts even a comment as content.
      this.#add("");
    } else if (this.#take("?")) {
      if (this.#at > 2 && /^xml[ ?]/.test(this.text.slice(this.#at, this.#at + 4)))
        this.#fail("an XML declaration is allowed only at the start of the document.");
      this.#upTo("?>", "a processing instruction");
    } else if (this.#open.length > 0 && this.#take("![CDATA[")) this.#add(this.#upTo("]]>", "a CDATA section"));
    else if (!this.#root && this.#take("!DOCTYPE")) {
      const [, subset] = /\[([^]*)/.exec(this.#upTo(">", "the DOCTYPE")) ?? [];
      if (subset !== undefined && subset.trim() !== "]")
        this.#fail("entity declarations, and other declarations inside a DOCTYPE, are not allowed.");
    } else if (this.#take("!")) this.#fail("entity declarations and other declarations are not allowed.");
    else this.#openingTag();
  }

  #openingTag(): void {
    if (this.#root && this.#open.length === 0) this.#fail("a second root element begins. A document has only one.");
    if (this.#open.length === xmlLimits.depth)
      this.#fail(`elements nest deeper than the limit of ${xmlLimits.depth} levels.`);
    const element: XmlElement = { name: this.#name(), attributes: this.#attributes(), children: [] };
    this.#root ??= element;
    this.#add(element);
    if (this.#take(">")) this.#open.push(element);
    else if (!this.#take("/>")) this.#badTag("a tag must end with > or />.");
  }

  #attributes(): Record<string, string> {
    const attributes = new Map<string, string>();
    for (let space; (space = this.#match(gap)), !"/>".includes(this.text.charAt(this.#at));) {
      const name = this.#name();
      if (!space) this.#badTag(`the attribute ${name} needs a space before it.`);
      if (attributes.has(name)) this.#fail(`the attribute ${name} is repeated.`);
      if (attributes.size === MAX_ATTRIBUTES)
        this.#fail(`an element has more attributes than the limit of ${MAX_ATTRIBUTES}.`);
      this.#count("attributes", PER_ELEMENT);
      this.#match(gap);
      const quote = this.#take("=") && (this.#match(gap), ['"', "'"].find((mark) => this.#take(mark)));
      if (!quote) this.#badTag(`the attribute ${name} needs a value in quotes.`);
      const raw = this.#upTo(quote, "an attribute's value");
      if (raw.includes("<"))
        this.#fail('an attribute holds "<" (write it as &lt;) or lacks its closing quote.', this.#at - raw.length - 1);
      // It is copied into the name of each attribute that is in it.
      if (raw.length > MAX_NAME && /^xmlns(:|$)/.test(name))
        this.#fail(`a namespace is longer than the limit of ${MAX_NAME} characters.`);
      attributes.set(name, this.#resolve(replaceInPieces(raw, /[\t\n]/g, " ")));
    }
    return Object.fromEntries(attributes);
  }

  #closingTag(): void {
    const name = this.#name();
    this.#match(gap);
    if (!this.#take(">")) this.#badTag(`the closing tag </${name}> may hold only its name.`);
    const expected = this.#open.pop()?.name;
    if (name === expected) return;
    if (!expected) this.#fail(`</${name}> closes an element that was never opened.`);
    this.#fail(`</${expected}> was expected, but </${name}> came.`);
  }

  #name(): string {
    const name = this.#match(word);
    if (name.length > MAX_NAME) this.#badTag(`a name is longer than the limit of ${MAX_NAME} characters.`);
    // It is not quoted, since it may be part of a secret.
    if (!xmlName.test(name)) this.#badTag('a tag has no name where one belongs. In text, write "<" as &lt;.');
    return name;
  }

  #resolve(raw: string): string {
    if (!raw.includes("&")) return raw;
    const parts: string[] = [];
    let from = 0;
    for (const found of raw.matchAll(reference)) {
      this.#count("character references", PER_ELEMENT);
      parts.push(raw.slice(from, found.index), this.#character(found));
      from = found.index + found[0].length;
    }
    return parts.join("") + raw.slice(from);
  }

  #character([whole, hex, decimal, name]: RegExpExecArray): string {
    const shown = whole.slice(0, 24);
    if (whole === "&") this.#fail('a bare "&" must be written as &amp;.');
    if (name)
      return named.get(name) ?? this.#fail(`XML has no entity ${shown} Write the character itself, or its number.`);
    const code = hex === undefined ? Number(decimal) : parseInt(hex, 16);
    if (code > 0x10ffff || findForbidden(String.fromCodePoint(code)))
      this.#fail(`XML cannot hold the character ${shown}`);
    return String.fromCodePoint(code);
  }

  /** Joins text to any just before it. */
  #add(node: XmlNode): void {
    const siblings = this.#open.at(-1)?.children;
    const last = siblings?.at(-1);
    if (siblings && typeof node === "string" && typeof last === "string") siblings[siblings.length - 1] = last + node;
    else siblings?.push(node);
  }

  #count(what: "elements" | "attributes" | "character references", times = 1): void {
    const most = this.limits.elements * times;
    if (++this.#counts[what] <= most) return;
    throw new TooLargeError(`The document has more ${what} than the limit of ${most.toLocaleString("en-NZ")}.`);
  }

  #take(mark: string): boolean {
    const isNext = this.text.startsWith(mark, this.#at);
    if (isNext) this.#at += mark.length;
    return isNext;
  }

  #match(pattern: RegExp): string {
    const from = (pattern.lastIndex = this.#at);
    pattern.test(this.text);
    return this.text.slice(from, (this.#at = pattern.lastIndex));
  }

  #upTo(closer: string, what: string): string {
    const from = this.#at;
    const end = this.text.indexOf(closer, from);
    if (end < 0) this.#neverClosed(what);
    this.#at = end + closer.length;
    return this.text.slice(from, end);
  }

  #badTag(message: string): never {
    if (!this.text.includes(">", this.#at)) this.#neverClosed("a tag");
    const isCut = this.text[this.#at] === "<";
    return this.#fail(isCut ? 'a tag is not closed before the next "<". In text, write it as &lt;.' : message);
  }

  #neverClosed(what: string): never {
    return this.#fail(`${what} is never closed. The document may be cut short.`);
  }

  #fail(message: string, index = this.#at): never {
    let line = 1;
    for (let at = this.text.indexOf("\n"); at >= 0 && at < index; at = this.text.indexOf("\n", at + 1)) line += 1;
    throw new XmlError(`Line ${line}: ${message}`);
  }
}
