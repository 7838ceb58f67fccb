import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SignInFrame } from "@/components/office/access/sign-in-frame";
import { PlainForm, PlainText } from "@/components/ui/form/plain-form";
import { TextLink } from "@/components/ui/link";
import { RESET_MINUTES, whyNoLinks } from "@/lib/office/access/account-links";
import type { SearchParams } from "@/lib/platform/href";
import { askForReset } from "@/server/actions/office/sign-in";
import { getPortal } from "@/server/portal";

export const metadata: Metadata = { title: "Reset your password" };

export default async function ForgotPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const back = <TextLink href="/sign-in">Back to signing in</TextLink>;
  if (await whyNoLinks(getPortal())) {
    const description =
      "This portal cannot send mail yet. An admin can set a password for you, in Settings or with the rehita command.";
    return <SignInFrame title="Ask an admin" description={description} footer={back} />;
  }
  if ((await searchParams).sent) {
    const description = `If that address has an account with a password, a link is on its way. It works once, within ${RESET_MINUTES} minutes.`;
    return <SignInFrame title="Check your mail" description={description} footer={back} />;
  }
  return (
    <SignInFrame title="Reset your password" description="We will mail you a link to choose a new one." footer={back}>
      <PlainForm action={askForReset} initial={{ email: "" }} submit="Mail me a link" wide>
        <PlainText name="email" label="Email" type="email" autoComplete="username" />
      </PlainForm>
    </SignInFrame>
  );
}
