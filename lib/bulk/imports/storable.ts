/** Longer than any field allows, so that its own check still refuses it. It leaves room for a pasted web address. */
const MAX_CELL = 500;

/** PostgreSQL's text can hold neither a NUL nor half a character. */
export function storable(text: string): string {
  return text.slice(0, MAX_CELL).replace(/[\0\p{Cs}]/gu, "\ufffd");
}
