/** Said wherever a zone is started from the template, or is shown to rest on it. */
export const ICANN_NOT_COVERED =
  "Rehita does not cover ICANN’s own duties for a gTLD, such as accreditation, data escrow, RDAP, verifying holders, the Transfer Policy’s notices and locks, and expiry notices.";
