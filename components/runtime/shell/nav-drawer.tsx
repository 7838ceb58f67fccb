"use client";

import { Menu, X } from "lucide-react";
import { Dialog } from "radix-ui";
import { type ReactNode, useState } from "react";
import { IconButton } from "@/components/ui/button";
import { useUntilHydrated } from "@/components/ui/use-hydrated";

/** The sidebar on a narrow screen. */
export function NavDrawer({ children }: { children: ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  const waiting = useUntilHydrated();
  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger asChild {...waiting}>
        <IconButton label="Menu" icon={Menu} />
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 bg-scrim" />
        <Dialog.Content
          aria-describedby={undefined}
          onClick={({ target }) => {
            if (target instanceof Element && target.closest("a")) setOpen(false);
          }}
          className="fixed inset-y-0 left-0 z-40 flex w-72 flex-col border-r bg-sunken shadow-overlay"
        >
          <Dialog.Title className="sr-only">Menu</Dialog.Title>
          <Dialog.Close asChild>
            <IconButton label="Close" icon={X} className="absolute top-3 right-3" />
          </Dialog.Close>
          {children}
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
