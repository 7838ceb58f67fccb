import type { ReactNode } from "react";
import { Logo } from "@/components/runtime/shell/logo";

interface Props {
  title: string;
  description?: ReactNode;
  /** A way out, below the card. */
  footer?: ReactNode;
  children?: ReactNode;
}

/** The page around each step of signing in. */
export function SignInFrame({ title, description, footer, children }: Props): ReactNode {
  return (
    <main className="mx-auto flex min-h-dvh w-full max-w-md flex-col justify-center gap-6 px-4 py-10">
      <div className="flex justify-center">
        <Logo />
      </div>
      <div className="space-y-5 rounded-xl border bg-surface p-6 shadow-card sm:p-8">
        <div>
          <h1 className="text-xl font-semibold tracking-tight wrap-anywhere">{title}</h1>
          {description && <p className="mt-1.5 wrap-anywhere text-muted">{description}</p>}
        </div>
        {children}
      </div>
      {footer && <div className="flex justify-center">{footer}</div>}
    </main>
  );
}
