import type { ReactNode } from "react";
import { HoldBanner } from "@/components/runtime/backups/hold-banner";
import { Link } from "@/components/ui/link";
import type { Staff } from "@/lib/office/access/sessions";
import { AccountMenu } from "./account-menu";
import { Logo } from "./logo";
import { Nav } from "./nav";
import { NavDrawer } from "./nav-drawer";
import { SandboxBanner } from "./sandbox-banner";

interface Props {
  staff: Staff;
  /** The sandbox's date, or null in a live portal. */
  sandboxDate: Date | null;
  /** After a restore. */
  onHold: boolean;
  /** Sits above the navigation, and in the top bar of a narrow screen. */
  search: ReactNode;
  children: ReactNode;
}

export function StaffShell({ staff, sandboxDate, onHold, search, children }: Props): ReactNode {
  const home = (
    <Link href="/" className="flex rounded-md">
      <Logo />
    </Link>
  );
  const menu = (
    <>
      <Nav role={staff.role} sandbox={sandboxDate !== null} />
      <div className="border-t p-2">
        <AccountMenu name={staff.name} role={staff.role} />
      </div>
    </>
  );
  return (
    <>
      <a
        href="#content"
        className="fixed top-2 left-2 z-50 rounded-md bg-accent px-3 py-2 font-medium text-on-accent not-focus:sr-only"
      >
        Skip to content
      </a>
      <header className="sticky top-0 z-30 flex border-b bg-sunken lg:fixed lg:inset-y-0 lg:w-58 lg:flex-col lg:border-r lg:border-b-0 print:hidden">
        <div className="flex items-center pl-2 lg:hidden">
          <NavDrawer>
            <div className="flex h-14 items-center px-5">{home}</div>
            {menu}
          </NavDrawer>
        </div>
        <div className="flex h-14 shrink-0 items-center px-2 lg:px-5">{home}</div>
        <div className="flex min-w-0 items-center px-3 max-lg:flex-1 lg:pb-2">{search}</div>
        <div className="hidden min-h-0 flex-1 flex-col lg:flex">{menu}</div>
      </header>
      <div className="lg:pl-58 print:pl-0">
        {sandboxDate && <SandboxBanner today={sandboxDate} />}
        {onHold && <HoldBanner />}
        <main
          id="content"
          tabIndex={-1}
          className="mx-auto max-w-6xl px-4 pt-6 pb-16 outline-none sm:px-8 sm:pt-8 print:max-w-none print:p-0"
        >
          {children}
        </main>
      </div>
    </>
  );
}
