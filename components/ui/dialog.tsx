"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { Button, IconButton } from "./button";
import { useUntilHydrated } from "./use-hydrated";

interface Props {
  title: string;
  description: ReactNode;
  /** The button that opens it, and gets the focus back. */
  trigger?: ReactElement;
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  wide?: boolean;
  /** Mounted only while it is open, so a form inside starts afresh each time. */
  children: ReactNode;
}

export function Dialog({ title, description, trigger, open, onOpenChange, wide, children }: Props): ReactNode {
  const waiting = useUntilHydrated();
  return (
    <Radix.Root open={open} onOpenChange={onOpenChange}>
      {trigger && (
        <Radix.Trigger asChild {...waiting}>
          {trigger}
        </Radix.Trigger>
      )}
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 flex items-start justify-center overflow-y-auto bg-scrim p-3 sm:py-[8vh]">
          <Radix.Content
            // A stray click must not throw away what was typed.
            onInteractOutside={(event) => event.preventDefault()}
            className={clsx(
              "relative w-full min-w-0 rounded-xl border bg-surface p-5 shadow-overlay outline-none sm:p-6",
              wide ? "max-w-2xl" : "max-w-lg",
            )}
          >
            <Radix.Title className="pr-8 text-lg font-semibold tracking-tight wrap-anywhere">{title}</Radix.Title>
            <Radix.Description className="mt-1 mb-5 text-muted">{description}</Radix.Description>
            {children}
            <Radix.Close asChild>
              <IconButton label="Close" icon={X} className="absolute top-3 right-3" />
            </Radix.Close>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

/** The last row of a dialog: a way out, then its own buttons. */
export function DialogButtons({ close = "Cancel", children }: { close?: string; children?: ReactNode }): ReactNode {
  return (
    <div className="flex flex-col-reverse gap-2 pt-1 sm:flex-row sm:flex-wrap sm:justify-end">
      <Radix.Close asChild>
        <Button>{close}</Button>
      </Radix.Close>
      {children}
    </div>
  );
}
