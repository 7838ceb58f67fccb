import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

interface Props {
  icon: LucideIcon;
  title: string;
  /** It is the whole page, so its title is the page's heading. */
  page?: boolean;
  action?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, page, action, children }: Props): ReactNode {
  const Title = page ? "h1" : "p";
  return (
    <div className={clsx("mx-auto flex max-w-lg flex-col items-center px-4 text-center", page ? "py-24" : "py-12")}>
      <span className="mb-4 grid size-10 place-items-center rounded-lg border bg-sunken text-muted">
        <Icon aria-hidden className="size-5" />
      </span>
      <Title className={clsx("font-semibold wrap-anywhere", page ? "text-xl tracking-tight" : "text-[0.9375rem]")}>
        {title}
      </Title>
      {children && <div className="mt-1.5 max-w-full text-pretty wrap-anywhere text-muted">{children}</div>}
      {action && <div className="mt-5 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}
