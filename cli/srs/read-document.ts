import {
  currentVersion,
  encodeDocument,
  type EncodeOptions,
  isActionName,
  type SrsDocument,
} from "@/lib/registry/protocols/srs";
import { parseXml, readText, writeXml } from "@/lib/registry/protocols/xml";
import { InputError, readInput } from "./read-input";

/** A file's document as XML, whether it was written as XML or JSON. A lone action is put in a request of its own. */
export async function readDocument(file: string): Promise<string> {
  const text = readText(await readInput(file));
  if (looksLikeJson(text)) return jsonToXml(text, "request");
  const root = parseXml(text);
  if (!isActionName(root.name)) return text;
  return writeXml({ name: "NZSRSRequest", attributes: currentVersion, children: [root] });
}

function looksLikeJson(text: string): boolean {
  return /^\s*[{[]/.test(text);
}

export function jsonToXml(text: string, style: EncodeOptions["style"]): string {
  const value = parseJson(text);
  const onlyActions = Array.isArray(value) || (typeof value === "object" && value !== null && "Action" in value);
  const document = onlyActions ? { Root: "NZSRSRequest", ...currentVersion, Actions: [value].flat() } : value;
  return encodeDocument(document as SrsDocument, { style });
}

function parseJson(text: string): unknown {
  if (text.trim() === "") throw new InputError("The document is empty.");
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`This is not valid JSON: ${(error as Error).message.replace(/\s+/g, " ")}.`);
  }
  refuseRepeatedKeys(text);
  return value;
}

// JSON.parse keeps only the last, so a second DomainNameFilter would silently replace the first.
function refuseRepeatedKeys(json: string): void {
  const objects: Set<string>[] = [];
  for (const [token, key, colon] of json.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}]/g)) {
    if (token === "{") objects.push(new Set());
    else if (token === "}") objects.pop();
    else if (key && colon) {
      if (objects.at(-1)?.has(key)) throw new InputError(`The key ${key} appears twice in one object.`);
      objects.at(-1)?.add(key);
    }
  }
}
