import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { SignInForm } from "@/components/office/access/sign-in-form";
import { SignInFrame } from "@/components/office/access/sign-in-frame";
import { buttonClasses } from "@/components/ui/button";
import { TextLink } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { offersOneClick } from "@/lib/office/access/one-click";
import { returnPath } from "@/lib/office/access/return-path";
import { viewProvider } from "@/lib/office/access/sso-provider";
import { describeRefusal } from "@/lib/office/access/sso-refusals";
import { href, type SearchParams } from "@/lib/platform/href";
import { getPortal } from "@/server/portal";
import { currentSession, nextStep } from "@/server/require-staff";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { next: asked, said, sso } = await searchParams;
  const next = returnPath(asked);
  const session = await currentSession();
  if (session) redirect(nextStep(session, next));
  const portal = getPortal();
  const [provider, refusal] = [await viewProvider(portal), describeRefusal(sso)];
  return (
    <SignInFrame title="Sign in" footer={<TextLink href="/sign-in/forgot">Forgotten your password?</TextLink>}>
      {said === "password" && <Notice tone="success">Your password is set. Sign in with it.</Notice>}
      {said === "late" && <Notice tone="warning">That sign-in took too long. Start again.</Notice>}
      {refusal && <Notice tone="danger">{refusal}</Notice>}
      {provider && (
        <div className="border-b pb-6">
          {/* Not a form, which the Content-Security-Policy would stop from leading to another site. */}
          <a href={href("/sign-in/sso", { next })} className={buttonClasses({}, "w-full")}>
            Sign in with {provider.name}
          </a>
        </div>
      )}
      <SignInForm next={next} oneClick={await offersOneClick(portal)} />
    </SignInFrame>
  );
}
