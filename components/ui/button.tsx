import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Link } from "./link";
import { Spinner } from "./progress";

const variants = {
  primary: "border-transparent bg-accent text-on-accent shadow-card hover:bg-accent-hover",
  secondary: "border-line-strong bg-surface shadow-card hover:bg-hover",
  ghost: "border-transparent text-muted hover:bg-hover hover:text-ink",
  danger: "border-danger/40 bg-surface text-danger shadow-card hover:bg-danger-soft",
};
const sizes = { sm: "min-h-7 gap-1.5 px-2.5 py-0.5 text-[0.8125rem]", md: "min-h-9 gap-2 px-3.5 py-1.5" };

interface Look {
  variant?: keyof typeof variants;
  size?: keyof typeof sizes;
  icon?: LucideIcon;
}

/** For a plain anchor that should look like a button. */
export function buttonClasses({ variant = "secondary", size = "md" }: Look, className?: string): string {
  return clsx(
    "inline-flex items-center justify-center rounded-md border text-center font-medium transition-colors",
    "disabled:pointer-events-none disabled:opacity-50",
    variants[variant],
    sizes[size],
    className,
  );
}

/** A busy button ignores clicks but is not disabled, which would drop the keyboard's focus. */
export function Button(props: Look & { busy?: boolean } & ComponentProps<"button">): ReactNode {
  const { variant, size, icon: Icon, busy, className, children, onClick, ...rest } = props;
  return (
    <button
      type="button"
      aria-disabled={busy || undefined}
      onClick={busy ? undefined : onClick}
      className={buttonClasses({ variant, size }, className)}
      {...rest}
    >
      {busy ? <Spinner /> : Icon && <Icon aria-hidden className="size-4 shrink-0" />}
      {children}
    </button>
  );
}

export function ButtonLink(props: Look & ComponentProps<typeof Link>): ReactNode {
  const { variant, size, icon: Icon, className, children, ...rest } = props;
  return (
    <Link className={buttonClasses({ variant, size }, className)} {...rest}>
      {Icon && <Icon aria-hidden className="size-4 shrink-0" />}
      {children}
    </Link>
  );
}

export function IconButton(props: { label: string; icon: LucideIcon } & ComponentProps<"button">): ReactNode {
  const { label, icon: Icon, className, ...rest } = props;
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={clsx(
        "grid size-9 shrink-0 place-items-center rounded-md text-muted hover:bg-hover hover:text-ink",
        className,
      )}
      {...rest}
    >
      <Icon aria-hidden className="size-4" />
    </button>
  );
}
