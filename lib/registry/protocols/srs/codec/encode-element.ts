import { findForbidden, type XmlElement, type XmlNode, xmlLimits } from "../../xml";
import {
  type AttributeShape,
  type ChildShape,
  type ElementShape,
  fieldNamed,
  isChild,
  type Unknown,
} from "../schema/fields";
import { type Place, report, within } from "./problems";

/**
 * Builds one element from a value that may have come from a JSON file. It reports only what cannot be written;
 * whether the result is valid is for the decoder to judge, so that there is one validator.
 */
export function encodeElement(
  name: string,
  value: unknown,
  shape: ElementShape,
  place: Place,
  depth: number,
): XmlElement {
  const built: XmlElement = { name, attributes: {}, children: [] };
  if (!isRecord(value) || depth > xmlLimits.depth) {
    const message = isRecord(value) ? `nests deeper than the limit of ${xmlLimits.depth} levels` : "must be an object";
    report(place, "structure", `${name} ${message}.`, name);
    return built;
  }
  for (const key of Object.keys(value)) {
    if (key === "$unknown" || value[key] === undefined || fieldNamed(shape.fields, key)) continue;
    const near = Object.keys(shape.fields).find((known) => known.toLowerCase() === key.toLowerCase());
    report(place, "structure", `${name} has no field ${key}.${near ? ` Did you mean ${near}?` : ""}`, key);
  }

  for (const [key, field] of Object.entries(shape.fields)) {
    const item = value[key];
    if (item === undefined) continue;
    if (!isChild(field.shape)) built.attributes[key] = writeValue(key, item, field.shape, place);
    else if (!field.repeats) built.children.push(encodeChild(key, item, field.shape, within(place, key), depth));
    else if (!Array.isArray(item)) report(place, "structure", `${key} must be a list.`, key);
    else {
      for (const [index, row] of item.entries()) {
        const inner = { ...within(place, key, index), actionIndex: depth === 1 ? index : place.actionIndex };
        built.children.push(encodeChild(key, row, field.shape, inner, depth));
      }
    }
  }
  return restoreUnknown(built, value.$unknown, shape, place);
}

export function restoreUnknown(built: XmlElement, unknown: unknown, shape: ElementShape, place: Place): XmlElement {
  if (unknown === undefined) return built;
  if (!isUnknown(unknown)) {
    report(place, "structure", "$unknown is not as the decoder wrote it.", "$unknown");
    return built;
  }
  // A number keeps its spelling, such as "012", for as long as its value is unchanged.
  const kept = Object.entries(unknown.attributes ?? {}).filter(
    ([key, raw]) =>
      !Object.hasOwn(built.attributes, key) ||
      (fieldNamed(shape.fields, key)?.shape.kind === "integer" &&
        /\d/.test(raw) &&
        Number(raw) === Number(built.attributes[key])),
  );
  for (const { at, node } of unknown.children ?? []) built.children.splice(at, 0, node);
  return { ...built, attributes: { ...built.attributes, ...Object.fromEntries(kept) } };
}

function encodeChild(name: string, value: unknown, shape: ChildShape, place: Place, depth: number): XmlElement {
  if (shape.kind === "element") return encodeElement(name, value, shape, place, depth + 1);
  return { name, attributes: {}, children: [writeValue(name, value, { kind: "string" }, place)] };
}

// Complaints here never quote the value, which may be a UDAI.
function writeValue(name: string, value: unknown, shape: AttributeShape, place: Place): string {
  const refuse = (message: string): string => {
    report(place, "value", `${name} ${message}.`, name);
    return "";
  };
  if (shape.kind === "boolean")
    return typeof value === "boolean" ? String(Number(value)) : refuse("must be true or false");
  if (shape.kind === "integer") return typeof value === "number" ? String(value) : refuse("must be a number");
  if (typeof value !== "string") return refuse("must be a string");
  const bad = findForbidden(value);
  return bad ? refuse(`holds the character ${bad.label}, which XML cannot carry`) : value;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isUnknown(value: unknown): value is Unknown {
  if (!isRecord(value)) return false;
  const { attributes = {}, children = [] } = value;
  const isPlaced = (child: unknown): boolean => isRecord(child) && Number.isInteger(child.at) && isNode(child.node, 1);
  return isAttributes(attributes) && Array.isArray(children) && children.every(isPlaced);
}

function isAttributes(value: unknown): boolean {
  return isRecord(value) && Object.values(value).every((item) => typeof item === "string");
}

function isNode(value: unknown, depth: number): value is XmlNode {
  if (typeof value === "string") return true;
  if (!isRecord(value) || depth > xmlLimits.depth) return false;
  const { name, attributes, children } = value;
  return (
    typeof name === "string" &&
    isAttributes(attributes) &&
    Array.isArray(children) &&
    children.every((child) => isNode(child, depth + 1))
  );
}
