import { Lock } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { roleNames } from "@/lib/office/access/roles";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Not allowed" };

export default async function NotAllowedPage(): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  return (
    <EmptyState
      page
      icon={Lock}
      title="Your role cannot open that page"
      action={<ButtonLink href="/">Go to the portal</ButtonLink>}
    >
      You are signed in with the {roleNames[role]} role. Ask an admin if you need more.
    </EmptyState>
  );
}
