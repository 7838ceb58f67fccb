import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DomainChoices } from "@/components/channels/transfer-page/domain-choices";
import { EmailField, HolderFields } from "@/components/channels/transfer-page/holder-fields";
import { StepForm, StepHeading } from "@/components/channels/transfer-page/step";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { listNames } from "@/lib/channels/transfer-page/tell-registrant";
import { requireStage } from "@/server/transfer-draft";

export const metadata: Metadata = { title: "Your details" };

export default async function DetailsPage(): Promise<ReactNode> {
  const draft = await requireStage("details");
  const { offers, details } = draft.typed;
  const fresh = offers.filter((offer) => !offer.repeat);
  const repeats = offers.filter((offer) => offer.repeat);
  const unchecked = fresh.find((offer) => offer.uncheckedCode)?.uncheckedCode;
  const them = fresh.length === 1 ? "it" : "them";

  if (fresh.length === 0) {
    return (
      <>
        <StepHeading title="We have this request already">
          {listNames(repeats)} reached us with this code, so there is no need to send it again. Give the email address
          that you used, and we will show you the result.
        </StepHeading>
        <StepForm stage="details" draft={draft} initial={details} submit="Email me a code" back>
          <Card>
            <EmailField />
          </Card>
        </StepForm>
      </>
    );
  }
  return (
    <>
      <StepHeading step={2} title="Check your details">
        {listNames(fresh)} can move
        {unchecked && `, if the ${unchecked} is right. We learn that only when you send this`}.{" "}
        {fresh.every((offer) => offer.holderHidden)
          ? `Tell us who holds ${them}.`
          : `Check who holds ${them}, and change whatever is out of date.`}
      </StepHeading>
      <StepForm stage="details" draft={draft} initial={details} submit="Continue" back>
        {repeats.length > 0 && (
          <Notice title={`We have a request for ${listNames(repeats)} already`}>
            Give the same email address as before, and you will see its result with the others.
          </Notice>
        )}
        {fresh.some((offer) => offer.privacy) && !details.phone && (
          <Notice>Your address and phone number are private, so the registry has not given them to us.</Notice>
        )}
        <HolderFields offers={fresh} />
        {fresh.map((offer) => (
          <DomainChoices key={offer.name} offer={offer} mayKeepHolder={`keepHolder.${offer.name}` in details} />
        ))}
      </StepForm>
    </>
  );
}
