import type { Metadata } from "next";
import type { ReactNode } from "react";
import { OrderSummary } from "@/components/channels/transfer-page/order-summary";
import { StepForm, StepHeading } from "@/components/channels/transfer-page/step";
import { Card } from "@/components/ui/card";
import { PlainTick } from "@/components/ui/form/plain-form";
import { orderMark } from "@/lib/channels/transfer-page/prove-email";
import { confirmedOrder } from "@/lib/channels/transfer-page/read-order";
import { getPortal } from "@/server/portal";
import { currentSite } from "@/server/public-site";
import { requireStage } from "@/server/transfer-draft";

export const metadata: Metadata = { title: "Accept the terms" };

export default async function TermsPage(): Promise<ReactNode> {
  const draft = await requireStage("terms");
  const { name, terms } = await currentSite();
  const order = confirmedOrder(draft.typed);
  const initial = { accept: draft.typed.terms?.version === terms.version ? "on" : "" };
  return (
    <>
      <StepHeading step={3} title="Look it over">
        Nothing moves until you have typed the code that we email you next.
      </StepHeading>
      <StepForm
        stage="terms"
        draft={draft}
        order={orderMark(getPortal(), draft, order)}
        initial={initial}
        submit="Email me a code"
        back
      >
        {order && <OrderSummary order={order} />}
        <Card title="Our terms">
          <div
            role="group"
            aria-label={`Version ${terms.version} of the terms`}
            tabIndex={0}
            className="mb-4 max-h-56 overflow-y-auto rounded-md border bg-sunken p-3 text-sm wrap-anywhere whitespace-pre-line"
          >
            {terms.text}
          </div>
          <input type="hidden" name="version" value={terms.version} />
          <PlainTick name="accept" label={`I accept the terms of ${name}`} />
        </Card>
      </StepForm>
    </>
  );
}
