import type { ZonePolicy } from "./zone-policy";

/** Why a name is not open to us. An admin whose registrar is approved for an ending adds it to the open ones. */
export function whyModerated(name: string, { names }: ZonePolicy): string | undefined {
  const ending = name.slice(name.indexOf(".") + 1);
  if (!names.moderatedEndings.includes(ending) || names.openEndings.includes(ending)) return undefined;
  return `.${ending} is moderated: the registry takes its names only from registrars that its moderator has approved.`;
}
