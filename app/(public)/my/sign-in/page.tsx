import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Title } from "@/components/channels/registrants/page-parts";
import { PlainForm, PlainText } from "@/components/ui/form/plain-form";
import { ownPath } from "@/lib/channels/registrants/own-path";
import { LINK_MINUTES } from "@/lib/channels/registrants/sign-in";
import { href, type SearchParams } from "@/lib/platform/href";
import { askForLink } from "@/server/actions/channels/my-domains";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const query = await searchParams;
  const next = ownPath(query.next);
  if (query.sent) {
    return (
      <>
        <Title title="Check your mail" />
        <p>If that address can sign in, a link is on its way to it. It works once, within {LINK_MINUTES} minutes.</p>
        <p className="text-muted">
          Nothing after a few minutes? Look in your junk mail, or{" "}
          <a className="link" href={href("/my/sign-in", { next })}>
            try another address
          </a>
          . If you have asked several times, any of those links will do. If none comes, write to us.
        </p>
      </>
    );
  }
  return (
    <>
      <Title title="Sign in to your domains">We will mail you a link, so there is no password to remember.</Title>
      <PlainForm action={askForLink} hidden={{ next: next ?? "" }} initial={{ email: "" }} submit="Mail me a link">
        <PlainText
          name="email"
          type="email"
          autoComplete="email"
          label="Email address"
          hint="The one that we have on record for you."
        />
      </PlainForm>
    </>
  );
}
