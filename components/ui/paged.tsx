import type { ReactNode } from "react";
import type { Query } from "@/lib/platform/href";
import type { Page } from "@/lib/platform/keyset";
import { spellCount } from "@/lib/platform/spell-count";
import { Pager } from "./pager";

interface PagerProps {
  page: Page<unknown>;
  noun: string;
  plural?: string;
  /** The list's address, with these changes to its query. */
  link: (changes: Query) => string;
  newestFirst?: boolean;
}

interface Props extends PagerProps {
  /** Shown when there are no rows. */
  empty: ReactNode;
  children: ReactNode;
}

/** A page's table with its pager, or what to say in their place. */
export function Paged({ empty, children, ...pager }: Props): ReactNode {
  if (pager.page.rows.length === 0) return <div role="status">{empty}</div>;
  return (
    <>
      {children}
      <ListPager {...pager} />
    </>
  );
}

/** A list's total, and the links to the pages on either side. */
export function ListPager({ page, noun, plural, link, newestFirst }: PagerProps): ReactNode {
  return (
    <Pager
      summary={spellCount(page.total, noun, plural)}
      previous={page.previous && link({ before: page.previous })}
      next={page.next && link({ after: page.next })}
      {...(newestFirst && { previousLabel: "Newer", nextLabel: "Older" })}
    />
  );
}
