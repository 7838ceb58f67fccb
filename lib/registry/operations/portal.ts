import type { Journal } from "./journal";

/** All that a use case needs. A process opens one, with `openPortal`. */
export type Portal = Journal;
