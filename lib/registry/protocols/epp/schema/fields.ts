import type { Value } from "./values";

/**
 * Where one property of an object is on the wire. A path is like `name`, `authInfo/pw`, `name/@avail`, or `.` for
 * the element's own text. A step is in the namespace of the object, unless it starts `epp:` or `domain:`.
 */
export interface Field<T = unknown, Optional extends boolean = boolean> {
  steps: string[];
  /** None for a flag, which is an empty element. */
  type?: Type<unknown>;
  optional: Optional;
  list?: { min: number; max: number };
  /** What its absence means. */
  fallback?: T;
}

/** Says what is wrong with an object as a whole, given which of its properties are there. */
export type Rule = (has: (key: string) => boolean) => string | undefined;

/** An element that becomes an object. Its fields are in the order of the XSD. */
export interface Group<T> {
  kind: "group";
  fields: Record<string, Field>;
  rule?: Rule;
  /** Never set: it carries the type. */
  shape?: T;
}

export type Type<T> = Value<T> | Group<T>;
export type Of<Declared> = Declared extends Type<infer T> ? T : never;
export type Flat<T> = { [Key in keyof T]: T[Key] } & {};

type Held<F> = F extends Field<infer T> ? T : never;
export type Shape<Fields> = Flat<
  { [Key in keyof Fields as Fields[Key] extends { optional: false } ? Key : never]: Held<Fields[Key]> } & {
    [Key in keyof Fields as Fields[Key] extends { optional: false } ? never : Key]?: Held<Fields[Key]>;
  }
>;

/** What may be given to an encoder. Decoding fills in every list, but an empty one need not be written out. */
export type Draft<T> = T extends readonly (infer Item)[]
  ? readonly Draft<Item>[]
  : T extends object
    ? { [Key in keyof T as T[Key] extends readonly unknown[] ? never : Key]: Draft<T[Key]> } & {
        [Key in keyof T as T[Key] extends readonly unknown[] ? Key : never]?: Draft<T[Key]>;
      }
    : T;

export function group<Fields extends Record<string, Field>>(fields: Fields, rule?: Rule): Group<Shape<Fields>> {
  return { kind: "group", fields, rule };
}

const stepsOf = (path: string): string[] => (path === "." ? [] : path.split("/"));

export function one<T>(path: string, type: Type<T>, fallback?: NoInfer<T>): Field<T, false> {
  return { steps: stepsOf(path), type, optional: false, fallback };
}

export function optional<T>(path: string, type: Type<T>): Field<T, true> {
  return { steps: stepsOf(path), type, optional: true };
}

export function many<T>(path: string, type: Type<T>, min = 0, max = Infinity): Field<T[], false> {
  return { steps: stepsOf(path), type, optional: false, list: { min, max } };
}

export function flag(path: string): Field<boolean, true> {
  return { steps: stepsOf(path), optional: true };
}

export function atMostOne(...keys: string[]): Rule {
  return (has) => (keys.filter(has).length > 1 ? `may have only one of ${keys.join(", ")}` : undefined);
}

export function exactlyOne(...keys: string[]): Rule {
  return (has) => (keys.filter(has).length === 1 ? undefined : `must have exactly one of ${keys.join(", ")}`);
}
