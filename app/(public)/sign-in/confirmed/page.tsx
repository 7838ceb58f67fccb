import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { currentSession } from "@/app/_server/require-staff";
import { SignInFrame } from "@/components/office/access/sign-in-frame";
import { href, type SearchParams } from "@/components/ui/href";
import { describeRefusal } from "@/lib/office/access/sso-refusals";

export const metadata: Metadata = { title: "Confirm that it is you" };

/** Where the provider's tab ends up, for somebody who was signed in already. */
export default async function ConfirmedPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const session = await currentSession();
  const { sso } = await searchParams;
  if (!session) redirect(href("/sign-in", { sso: String(sso ?? "") }));
  const refusal = describeRefusal(sso);
  if (refusal || !session.recent) {
    return <SignInFrame title="That did not confirm it" description={`${refusal ?? ""} You can close this tab.`} />;
  }
  return <SignInFrame title="Confirmed" description="Close this tab. Your work carries on in the other one." />;
}
