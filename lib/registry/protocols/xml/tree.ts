export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlNode[];
}

export type XmlNode = XmlElement | string;

export interface XmlLimits {
  bytes: number;
  elements: number;
}

export const MB = 2 ** 20;

/** For any document. Whoever knows what to expect asks for less. */
export const xmlLimits = { bytes: 32 * MB, elements: 250_000, depth: 64 } as const;

/** Text that cannot be read as XML, or a tree that cannot be written as it. */
export class XmlError extends Error {
  override readonly name = "XmlError";
}

/** A document that may be sound, of which a smaller part could be asked for. */
export class TooLargeError extends XmlError {}

export function childElements(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => typeof child !== "string");
}

export function textOf(element: XmlElement): string {
  return element.children.filter((child) => typeof child === "string").join("");
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

const forbidden = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** The first character that XML 1.0 cannot hold, even as a reference. */
export function findForbidden(text: string): { index: number; label: string } | undefined {
  const index = text.search(forbidden);
  if (index < 0) return undefined;
  return { index, label: `U+${text.charCodeAt(index).toString(16).toUpperCase().padStart(4, "0")}` };
}

export function requireWithinSize(bytes: number, limits: XmlLimits = xmlLimits): void {
  if (bytes > limits.bytes)
    throw new TooLargeError(`The document is larger than the limit of ${limits.bytes / MB} MB.`);
}
