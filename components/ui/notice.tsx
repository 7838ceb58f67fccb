import clsx from "clsx";
import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { type Tone, tones } from "./badge";
import { Spinner } from "./progress";

const icons = { neutral: Info, info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert };

interface Props {
  tone?: Tone;
  title?: ReactNode;
  /** Shows that something is still under way. */
  busy?: boolean;
  actions?: ReactNode;
  className?: string;
  children?: ReactNode;
}

export function Notice({ tone = "info", title, busy, actions, className, children }: Props): ReactNode {
  const Icon = icons[tone];
  return (
    <div
      role={tone === "danger" ? "alert" : "status"}
      className={clsx("flex gap-2.5 rounded-lg border border-current/15 px-3.5 py-3", tones[tone], className)}
    >
      <span className="mt-0.5">{busy ? <Spinner /> : <Icon aria-hidden className="size-4" />}</span>
      <div className="min-w-0 flex-1 space-y-1 wrap-anywhere">
        {title && <p className="font-semibold">{title}</p>}
        {children && <div className="space-y-1.5 text-ink">{children}</div>}
        {actions && <div className="flex flex-wrap gap-2 pt-1.5 text-ink">{actions}</div>}
      </div>
    </div>
  );
}
