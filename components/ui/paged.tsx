import type { ReactNode } from "react";
import type { Query } from "@/lib/platform/href";
import type { Page } from "@/lib/platform/keyset";
import { spellCount } from "@/lib/platform/spell-count";
import { Pager } from "./pager";

interface Props {
  page: Page<unknown>;
  noun: string;
  plural?: string;
  /** The list's address, with these changes to its query. */
  link: (changes: Query) => string;
  newestFirst?: boolean;
  /** Shown when there are no rows. */
  empty: ReactNode;
  children: ReactNode;
}

/** A page's table with its pager, or what to say in their place. */
export function Paged({ page, noun, plural, link, newestFirst, empty, children }: Props): ReactNode {
  if (page.rows.length === 0) return <div role="status">{empty}</div>;
  return (
    <>
      {children}
      <Pager
        summary={spellCount(page.total, noun, plural)}
        previous={page.previous && link({ before: page.previous })}
        next={page.next && link({ after: page.next })}
        {...(newestFirst && { previousLabel: "Newer", nextLabel: "Older" })}
      />
    </>
  );
}
