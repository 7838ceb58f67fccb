import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { LeaveButton } from "@/components/office/access/leave-button";
import { SignInFrame } from "@/components/office/access/sign-in-frame";
import { PlainForm, PlainText } from "@/components/ui/form/plain-form";
import { verbatim } from "@/components/ui/input";
import { returnPath } from "@/lib/office/access/return-path";
import type { SearchParams } from "@/lib/platform/href";
import { submitCode } from "@/server/actions/office/sign-in";
import { currentSession, nextStep } from "@/server/require-staff";

export const metadata: Metadata = { title: "Enter your code" };

export default async function CodePage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const next = returnPath((await searchParams).next);
  const session = await currentSession();
  if (session?.owed !== "code") redirect(nextStep(session, next));
  const hint = "Lost your phone? Type a recovery code here, or ask an admin to reset two-step sign-in.";
  return (
    <SignInFrame
      title="Enter your code"
      description={`Your authenticator app shows one for ${session.staff.email}.`}
      footer={<LeaveButton />}
    >
      <PlainForm action={submitCode} hidden={{ next }} initial={{ code: "" }} submit="Continue" wide>
        <PlainText name="code" label="Code" hint={hint} {...verbatim} autoComplete="one-time-code" autoFocus />
      </PlainForm>
    </SignInFrame>
  );
}
