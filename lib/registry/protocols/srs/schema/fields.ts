import type { XmlNode } from "../../xml";

/** Whatever a document held that the schema has no place for, kept so that encoding loses nothing. */
export interface Unknown {
  attributes?: Record<string, string>;
  /** `at` is the node's position among its parent's children. */
  children?: { at: number; node: XmlNode }[];
}

export type AttributeShape =
  | { kind: "string"; format?: { pattern: RegExp; wanted: string } }
  | { kind: "boolean" }
  | { kind: "integer"; signed: boolean }
  | { kind: "enumeration"; values: readonly string[]; withdrawnValues: readonly string[] };

export interface ElementShape {
  kind: "element";
  /** Children are declared in the order that the DTD demands. */
  fields: Fields;
  anyOrder?: boolean;
  /** Groups of children that exclude each other. A group comes whole or not at all. */
  alternatives?: readonly (readonly string[])[];
  /** Its attributes must add up to a real date and time. */
  isTimestamp?: boolean;
}

export type ChildShape = ElementShape | { kind: "text" };

export interface Field<Value = unknown, Always extends boolean = boolean> {
  readonly shape: AttributeShape | ChildShape;
  /** Whether the type promises it. */
  readonly always: Always;
  /** Whether the DTD insists on it. */
  readonly demanded?: boolean;
  readonly repeats?: boolean;
  readonly withdrawn?: boolean;
  /** Never set: it only carries the type. */
  readonly value?: Value;
}

export type Fields = Readonly<Record<string, Field>>;
export type ElementField<Value> = Field<Value, false> & { readonly shape: ElementShape };
export type ValueOf<F> = F extends Field<infer Value> ? Value : never;
export type Flat<T> = { [K in keyof T]: T[K] } & {};

export type Values<F extends Fields> = Flat<
  { -readonly [K in keyof F as F[K]["always"] extends true ? K : never]: ValueOf<F[K]> } & {
    -readonly [K in keyof F as F[K]["always"] extends true ? never : K]?: ValueOf<F[K]>;
  } & { $unknown?: Unknown }
>;

// Attributes. Every field is optional until it is wrapped.
export const string: Field<string, false> = { shape: { kind: "string" }, always: false };
export const boolean: Field<boolean, false> = { shape: { kind: "boolean" }, always: false };
export const count: Field<number, false> = { shape: { kind: "integer", signed: false }, always: false };
export const integer: Field<number, false> = { shape: { kind: "integer", signed: true }, always: false };

export function formatted(pattern: RegExp, wanted: string): Field<string, false> {
  return { shape: { kind: "string", format: { pattern, wanted } }, always: false };
}

export function oneOf<const Value extends string, const Old extends string = never>(
  values: readonly Value[],
  withdrawnValues: readonly Old[] = [],
): Field<Value | NoInfer<Old>, false> {
  return { shape: { kind: "enumeration", values, withdrawnValues }, always: false };
}

/** A child element that holds only text. */
export const text: Field<string, false> = { shape: { kind: "text" }, always: false };

/** An element's attributes and children, side by side. No SRS element uses one name for both. */
export function element<F extends Fields>(
  fields: F,
  rules: Omit<ElementShape, "kind" | "fields"> = {},
): ElementField<Values<F>> {
  return { shape: { kind: "element", fields, ...rules }, always: false };
}

export function required<Value>(field: Field<Value>): Field<Value, true> {
  return { ...field, always: true, demanded: true };
}

/** Demanded by the DTD, and so of what we compose, yet missing from some real traffic. */
export function expected<Value>(field: Field<Value>): Field<Value, false> {
  return { ...field, always: false, demanded: true };
}

export function many<Value>(field: Field<Value>): Field<Value[], false> {
  return { shape: field.shape, always: false, repeats: true };
}

export function oneOrMore<Value>(field: Field<Value>): Field<Value[], true> {
  return required(many(field));
}

/** In the draft, but not in the 8.0 DTD: valid only in a document of an older version. */
export function withdrawn<F extends Field>(field: F): F {
  return { ...field, withdrawn: true };
}

export function isChild(shape: Field["shape"]): shape is ChildShape {
  return shape.kind === "element" || shape.kind === "text";
}

export function fieldNamed(fields: Fields, name: string): Field | undefined {
  return Object.hasOwn(fields, name) ? fields[name] : undefined;
}
