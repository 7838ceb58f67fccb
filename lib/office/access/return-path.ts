/** Where to go after signing in. Anything that a browser could read as another site becomes the home page. */
export function returnPath(asked: unknown): string {
  const here = "http://portal.invalid";
  if (typeof asked !== "string" || !asked.startsWith("/") || !URL.canParse(asked, here)) return "/";
  const { origin, pathname, search } = new URL(asked, here);
  return origin === here && !pathname.startsWith("//") && !/^\/sign-in(\/|$)/.test(pathname) ? pathname + search : "/";
}
