import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { SignInFrame } from "@/components/office/access/sign-in-frame";
import { describeRefusal } from "@/lib/office/access/sso-refusals";
import { href, type SearchParams } from "@/lib/platform/href";
import { currentSession } from "@/server/require-staff";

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
