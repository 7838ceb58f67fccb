import clsx from "clsx";
import { ChevronRight, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { type Tone, tones } from "@/components/ui/badge";
import { Link } from "@/components/ui/link";

interface Props {
  icon: LucideIcon;
  tone: Tone;
  /** What the icon means, for screen readers. */
  state: string;
  title: string;
  detail: string;
  /** Left out when the role cannot open it. */
  path?: string;
}

export function HomeRow({ icon: Icon, tone, state, title, detail, path }: Props): ReactNode {
  return (
    <li className={clsx("relative flex items-center gap-3 px-4 py-3 sm:px-5", path && "hover:bg-sunken")}>
      <span
        role="img"
        aria-label={state}
        className={clsx("grid size-8 shrink-0 place-items-center rounded-full", tones[tone])}
      >
        <Icon aria-hidden className="size-4" />
      </span>
      <div className="min-w-0 flex-1 wrap-anywhere">
        <p className="font-medium">
          {path ? (
            <Link href={path} className="rounded-xs after:absolute after:inset-0">
              {title}
            </Link>
          ) : (
            title
          )}
        </p>
        <p className="text-muted">{detail}</p>
      </div>
      {path && <ChevronRight aria-hidden className="size-4 shrink-0 text-muted" />}
    </li>
  );
}
