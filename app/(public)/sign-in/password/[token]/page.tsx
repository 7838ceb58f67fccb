import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SignInFrame } from "@/components/office/access/sign-in-frame";
import { ButtonLink } from "@/components/ui/button";
import { PlainForm, PlainText } from "@/components/ui/form/plain-form";
import { INVITATION_DAYS, readLink, RESET_MINUTES } from "@/lib/office/access/account-links";
import { MIN_PASSWORD_LENGTH } from "@/lib/platform/config";
import { submitPassword } from "@/server/actions/office/sign-in";
import { getPortal } from "@/server/portal";

export const metadata: Metadata = { title: "Choose a password" };

/** Mail scanners open links, so only the form spends this one. */
export default async function PasswordPage({ params }: { params: Promise<{ token: string }> }): Promise<ReactNode> {
  const { token } = await params;
  const link = await readLink(getPortal(), token);
  if (!link) {
    return (
      <SignInFrame
        title="This link no longer works"
        description={`A link works once: a reset within ${RESET_MINUTES} minutes, and an invitation within ${INVITATION_DAYS} days. For a new invitation, ask an admin.`}
      >
        <div className="flex flex-wrap gap-2">
          <ButtonLink href="/sign-in" variant="primary">
            Sign in
          </ButtonLink>
          <ButtonLink href="/sign-in/forgot">Reset your password</ButtonLink>
        </div>
      </SignInFrame>
    );
  }
  const { name, email } = link.user;
  const fresh = { type: "password", autoComplete: "new-password" };
  return (
    <SignInFrame
      title={link.purpose === "invitation" ? `Welcome, ${name}` : "Choose a new password"}
      description={`You will sign in as ${email}, with the password that you choose here.`}
    >
      <PlainForm
        action={submitPassword}
        hidden={{ token }}
        initial={{ password: "", again: "" }}
        submit="Set password"
        wide
      >
        {/* Tells a password manager whose it is. */}
        <input hidden readOnly autoComplete="username" value={email} />
        <PlainText
          name="password"
          label="New password"
          hint={`At least ${MIN_PASSWORD_LENGTH} characters.`}
          {...fresh}
        />
        <PlainText name="again" label="The new one again" {...fresh} />
      </PlainForm>
    </SignInFrame>
  );
}
