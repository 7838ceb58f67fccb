import clsx from "clsx";
import { type ReactNode, useId } from "react";

interface Props {
  /** With a title the card is a region that screen readers and tests can find by name. */
  title?: string;
  description?: ReactNode;
  actions?: ReactNode;
  /** No padding, for a table or a list that runs to the edges. */
  flush?: boolean;
  className?: string;
  children: ReactNode;
}

export function Card({ title, description, actions, flush, className, children }: Props): ReactNode {
  const id = useId();
  return (
    <section
      aria-labelledby={title ? id : undefined}
      className={clsx("min-w-0 rounded-lg border bg-surface shadow-card", className)}
    >
      {title && (
        <div
          className={clsx(
            "flex flex-wrap items-start justify-between gap-x-4 gap-y-2 px-4 pt-4 sm:px-5",
            flush && "border-b pb-3.5",
          )}
        >
          <div className="min-w-0 flex-1 basis-40">
            <h2 id={id} className="text-[0.9375rem] font-semibold wrap-anywhere">
              {title}
            </h2>
            {description && <p className="mt-0.5 text-muted">{description}</p>}
          </div>
          {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
        </div>
      )}
      <div className={flush ? "overflow-hidden rounded-[inherit]" : "p-4 sm:px-5 sm:pb-5"}>{children}</div>
    </section>
  );
}
