/** For answers that are not pages. A browser that opens one runs nothing. */
export const INERT_POLICY =
  "default-src 'none'; img-src 'self'; style-src 'self'; font-src 'self'; frame-ancestors 'none'";
