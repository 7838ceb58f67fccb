import type { ReactNode } from "react";
import { signOutHere } from "@/app/(public)/sign-in/actions";
import { Button } from "@/components/ui/button";

/** The way out of a sign-in that is half done. */
export function LeaveButton(): ReactNode {
  return (
    <form action={signOutHere}>
      <Button type="submit" variant="ghost">
        Sign in as somebody else
      </Button>
    </form>
  );
}
