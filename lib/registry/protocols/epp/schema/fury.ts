import { type Draft, exactlyOne, group, many, type Of, one, optional } from "./fields";
import * as v from "./values";

const property = group(
  {
    key: one("key", v.line()),
    values: many("value", group({ value: one(".", v.line()), isDefault: optional("@default", v.boolean) })),
    removeAll: optional("remAll", v.boolean),
  },
  exactlyOne("values", "removeAll"),
);
export type FuryProperty = Of<typeof property>;

const properties = many("properties/property", property);

export const furyCreate = group({ properties });
export const furyUpdate = group({
  add: many("add/properties/property", property),
  remove: many("rem/properties/property", property),
});
export const furyInfo = group({
  properties,
  bundle: optional("bundle", group({ name: one("name", v.words), domains: many("domains/name", v.words, 1) })),
});

export function privacyProperty(isPrivate: boolean): FuryProperty {
  return { key: "PRIVACY", values: [{ value: isPrivate ? "PRIVATE" : "PUBLIC" }] };
}

/** The `fury` extension of a domain update. Fury wants the old value removed as the new one is added. */
export function privacyChange(isPrivate: boolean): Of<typeof furyUpdate> {
  return { add: [privacyProperty(isPrivate)], remove: [privacyProperty(!isPrivate)] };
}

/** Undefined if the properties do not say. */
export function privacyOf(list: readonly Draft<FuryProperty>[] = []): boolean | undefined {
  const value = list.find(({ key }) => key === "PRIVACY")?.values?.[0]?.value;
  return value === "PRIVATE" ? true : value === "PUBLIC" ? false : undefined;
}
