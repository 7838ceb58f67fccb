import type { Metadata } from "next";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { Title } from "@/components/channels/registrants/page-parts";
import { ButtonLink } from "@/components/ui/button";
import { PlainForm } from "@/components/ui/form/plain-form";
import { ownPath } from "@/lib/channels/registrants/own-path";
import { isLinkLive, LINK_MINUTES } from "@/lib/channels/registrants/sign-in";
import { href } from "@/lib/platform/href";
import { signInByLink } from "@/server/actions/channels/my-domains";
import { getPortal } from "@/server/portal";
import { currentRegistrant } from "@/server/require-registrant";

export const metadata: Metadata = { title: "Sign in" };

/** Mail scanners open links, so only the button spends this one. */
export default async function LinkPage({ params, searchParams }: PageInput<"token">): Promise<ReactNode> {
  const { token } = await params;
  const next = ownPath((await searchParams).next);
  if (await isLinkLive(getPortal(), token)) {
    return (
      <>
        <Title title="Sign in to your domains">On a shared computer, sign out when you have finished.</Title>
        <PlainForm action={signInByLink} hidden={{ token, next: next ?? "" }} submit="Sign in" />
      </>
    );
  }
  const signedIn = await currentRegistrant();
  return (
    <>
      <Title title="This link no longer works">A link works once, within {LINK_MINUTES} minutes.</Title>
      <ButtonLink
        href={signedIn ? (next ?? "/my") : href("/my/sign-in", { next })}
        variant="primary"
        className="min-h-11 sm:self-start"
      >
        {signedIn ? "Go to my domains" : "Get a new link"}
      </ButtonLink>
    </>
  );
}
