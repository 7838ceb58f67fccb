/** Where a registrant was going, if that is a page of a domain. It is put in a mail, so nothing else passes. */
export function ownPath(asked: unknown): string | undefined {
  const page = /^\/my\/domains\/[a-z\d%][a-z\d%.-]{0,800}(\/[a-z-]{1,20}){0,2}(?=\?|$)/i;
  return typeof asked === "string" ? page.exec(asked)?.[0] : undefined;
}
