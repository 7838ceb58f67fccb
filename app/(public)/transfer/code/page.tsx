import type { Metadata } from "next";
import type { ReactNode } from "react";
import { StepForm, StepHeading } from "@/components/channels/transfer-page/step";
import { Card } from "@/components/ui/card";
import { PlainForm, PlainText } from "@/components/ui/form/plain-form";
import { Notice } from "@/components/ui/notice";
import { CODE_MINUTES, orderMark } from "@/lib/channels/transfer-page/prove-email";
import { confirmedOrder, type Order } from "@/lib/channels/transfer-page/read-order";
import { readQuery, type SearchParams } from "@/lib/platform/href";
import { formatCents } from "@/lib/platform/money";
import { sendStep } from "@/server/actions/channels/transfer-page";
import { getPortal } from "@/server/portal";
import { requireStage } from "@/server/transfer-draft";

export const metadata: Metadata = { title: "Check your email" };

function buttonFor(order: Order | undefined): string {
  if (!order?.holder) return "Show me the result";
  const what = order.lines.length === 1 ? "Transfer my domain" : `Transfer my ${order.lines.length} domains`;
  return order.totalCents > 0 ? `${what} for ${formatCents(order.totalCents)}` : what;
}

export default async function CodePage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const draft = await requireStage("code");
  const order = confirmedOrder(draft.typed);
  const mark = orderMark(getPortal(), draft, order);
  const { resent } = await readQuery(searchParams);
  return (
    <>
      <StepHeading step={order?.holder && 4} title="Check your email">
        We have sent a six-digit code to <strong className="font-semibold text-ink">{order?.email}</strong>. It works
        for {CODE_MINUTES} minutes.
      </StepHeading>
      {resent !== undefined && (
        <Notice tone="success" title="A new code is on its way. The last one no longer works." />
      )}
      <StepForm stage="code" draft={draft} order={mark} initial={{ code: "" }} submit={buttonFor(order)}>
        <Card>
          <PlainText
            name="code"
            label="Code from the email"
            inputMode="numeric"
            autoComplete="one-time-code"
            required
            className="max-w-48 font-mono tracking-widest"
          />
        </Card>
        {Boolean(order?.totalCents) && (
          <p className="text-sm text-muted">
            This is our list price. If you have a lower rate with us, the email gives your price, and you pay that.
          </p>
        )}
      </StepForm>
      <p className="text-sm text-muted">
        Nothing after a minute or two? Look in your junk folder, or{" "}
        <a className="link" href="/transfer/details">
          go back and check the address
        </a>
        .
      </p>
      <PlainForm
        action={sendStep}
        hidden={{ stage: "code", draft: draft.id, order: mark, again: "" }}
        submit="Send a new code"
        variant="secondary"
      />
    </>
  );
}
