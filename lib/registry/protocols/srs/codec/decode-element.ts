import { childElements, isBlank, textOf, type XmlElement, type XmlNode } from "../../xml";
import {
  type AttributeShape,
  type ElementShape,
  type Field,
  fieldNamed,
  isChild,
  type Unknown,
} from "../schema/fields";
import type { Timestamp } from "../schema/types";
import { timestampFault } from "../timestamps";
import { type Place, report, within } from "./problems";

export interface Reading extends Place {
  allowWithdrawn: boolean;
  /** Set at the root, whose children are numbered as actions. */
  isRoot?: boolean;
}

type Decoded = Record<string, unknown> & { $unknown?: Unknown };

export const withdrawnNote = "was withdrawn from the protocol, and is not valid in version 8.0";

/** Reads one element by its shape, reporting each fault and keeping whatever does not fit under `$unknown`. */
export function decodeElement(source: XmlElement, shape: ElementShape, reading: Reading): Decoded {
  const decoded: Decoded = {};
  const unknown: Unknown = {};
  readAttributes(source, shape, reading, decoded, unknown);
  const present = readChildren(source, shape, reading, decoded, unknown);

  let complete = true;
  for (const [name, field] of Object.entries(shape.fields)) {
    if (!field.demanded || (isChild(field.shape) ? present.has(name) : Object.hasOwn(source.attributes, name)))
      continue;
    complete = false;
    report(reading, "structure", `the ${isChild(field.shape) ? "element" : "attribute"} ${name} is missing.`, name);
  }
  checkAlternatives(shape, present, reading);

  const fault = shape.isTimestamp && complete ? timestampFault(decoded as Timestamp) : undefined;
  if (fault) report(reading, "value", fault.message, source.name, fault.value);
  if (unknown.attributes || unknown.children) decoded.$unknown = unknown;
  return decoded;
}

function readAttributes(
  source: XmlElement,
  shape: ElementShape,
  reading: Reading,
  decoded: Decoded,
  unknown: Unknown,
): void {
  const kept: [string, string][] = [];
  for (const [name, raw] of Object.entries(source.attributes)) {
    const field = fieldNamed(shape.fields, name);
    if (!field || isChild(field.shape)) {
      report(reading, "structure", `${source.name} has no attribute ${name}.`, name);
      kept.push([name, raw]);
      continue;
    }
    checkWithdrawn(name, field, reading);
    const value = readValue(name, raw, field.shape, reading);
    if (value !== undefined) decoded[name] = value;
    if (value === undefined || (typeof value === "number" && String(value) !== raw)) kept.push([name, raw]);
  }
  if (kept.length > 0) unknown.attributes = Object.fromEntries(kept);
}

function readValue(
  name: string,
  raw: string,
  shape: AttributeShape,
  reading: Reading,
): string | number | boolean | undefined {
  const refuse = (kind: "structure" | "value", wanted: string): undefined => {
    report(reading, kind, `${name} must be ${wanted}, not ${JSON.stringify(raw.slice(0, 80))}.`, name, raw);
    return undefined;
  };
  switch (shape.kind) {
    case "string":
      if (shape.format && !shape.format.pattern.test(raw)) refuse("value", shape.format.wanted);
      return raw;
    case "boolean":
      return raw === "0" || raw === "1" ? raw === "1" : refuse("structure", "0 or 1");
    case "integer":
      if ((shape.signed ? /^[+-]?\d{1,15}$/ : /^\d{1,15}$/).test(raw)) return Number(raw) || 0;
      return refuse("value", shape.signed ? "a whole number" : "a whole number, 0 or more");
    case "enumeration":
      if (shape.withdrawnValues.includes(raw)) {
        if (!reading.allowWithdrawn) report(reading, "structure", `${raw} ${withdrawnNote}.`, name, raw);
      } else if (!shape.values.includes(raw)) refuse("structure", `one of ${shape.values.join(", ")}`);
      return raw;
  }
}

function readChildren(
  source: XmlElement,
  shape: ElementShape,
  reading: Reading,
  decoded: Decoded,
  unknown: Unknown,
): Set<string> {
  const present = new Set<string>();
  if (source.children.length === 0) return present;
  const order = Object.entries(shape.fields).flatMap(([name, field]) => (isChild(field.shape) ? [name] : []));
  const nodes = contentOf(source);
  if (order.length === 0 && nodes.length === 0) {
    report(reading, "structure", `${source.name} must be empty, without even a space or a comment inside.`);
  }

  let furthest = 0;
  nodes.forEach((node, at) => {
    const keep = (message: string, name?: string): void => {
      report(reading, "structure", message, name);
      (unknown.children ??= []).push({ at, node });
    };
    if (typeof node === "string") return keep(`${source.name} cannot hold text.`);
    const { name } = node;
    const field = fieldNamed(shape.fields, name);
    if (!field || !isChild(field.shape)) return keep(`${source.name} cannot hold the element ${name}.`, name);
    if (present.has(name) && !field.repeats) return keep(`${name} may appear only once.`, name);
    present.add(name);
    if (field.shape.kind === "text" && (Object.keys(node.attributes).length > 0 || childElements(node).length > 0)) {
      return keep(`${name} may hold only text.`, name);
    }

    checkWithdrawn(name, field, reading);
    if (order.indexOf(name) < furthest && !shape.anyOrder) {
      report(reading, "structure", `${name} must come before ${order[furthest]}.`, name);
    }
    furthest = Math.max(furthest, order.indexOf(name));

    const siblings = field.repeats ? ((decoded[name] ??= []) as unknown[]) : undefined;
    const inner: Reading = {
      ...within(reading, name, siblings?.length),
      actionIndex: reading.isRoot ? siblings?.length : reading.actionIndex,
      allowWithdrawn: reading.allowWithdrawn,
      isRoot: false,
    };
    const value = field.shape.kind === "text" ? textOf(node) : decodeElement(node, field.shape, inner);
    if (siblings) siblings.push(value);
    else decoded[name] = value;
  });
  return present;
}

/** An element's children, without the white space that lays them out. */
export function contentOf(source: XmlElement): XmlNode[] {
  return source.children.filter((node) => typeof node !== "string" || !isBlank(node));
}

function checkWithdrawn(name: string, field: Field, reading: Reading): void {
  if (field.withdrawn && !reading.allowWithdrawn) report(reading, "structure", `${name} ${withdrawnNote}.`, name);
}

function checkAlternatives(shape: ElementShape, present: Set<string>, reading: Reading): void {
  const used = shape.alternatives?.filter((group) => group.some((name) => present.has(name))) ?? [];
  if (used.length > 1) report(reading, "structure", `${used.map(([name]) => name).join(" and ")} cannot go together.`);
  for (const name of used.flat()) {
    if (!present.has(name)) report(reading, "structure", `the element ${name} is missing.`, name);
  }
}
