import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { ConfirmIdentity } from "@/components/office/access/confirm-identity";
import { LeaveButton } from "@/components/office/access/leave-button";
import { SignInFrame } from "@/components/office/access/sign-in-frame";
import { TwoStepPanel } from "@/components/office/access/two-step-panel";
import { returnPath } from "@/lib/office/access/return-path";
import type { SearchParams } from "@/lib/platform/href";
import { currentSession, nextStep } from "@/server/require-staff";

export const metadata: Metadata = { title: "Set up two-step sign-in" };

export default async function EnrolPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const session = await currentSession();
  if (session?.owed !== "enrolment") redirect(nextStep(session, returnPath((await searchParams).next)));
  return (
    <SignInFrame
      title="Set up two-step sign-in"
      description="An admin requires it of everyone. It takes a minute, and you will need an authenticator app."
      footer={<LeaveButton />}
    >
      <TwoStepPanel on={false} required codesLeft={0} />
      <ConfirmIdentity />
    </SignInFrame>
  );
}
