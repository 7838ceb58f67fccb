import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { signOutHere } from "@/server/actions/office/sign-in";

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
