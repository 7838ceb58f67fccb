import NextLink from "next/link";
import type { ComponentProps, ReactNode } from "react";

/** Never prefetches: every page is rendered on request, and a list would ask for one for each of its rows. */
export function Link(props: Omit<ComponentProps<typeof NextLink>, "prefetch">): ReactNode {
  return <NextLink {...props} prefetch={false} />;
}

/** A link in running text. */
export function TextLink(props: Omit<ComponentProps<typeof Link>, "className">): ReactNode {
  return <Link {...props} className="link" />;
}
