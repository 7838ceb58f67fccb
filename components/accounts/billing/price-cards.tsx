import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { ActionButton } from "@/components/ui/form/action-button";
import { Money } from "@/components/ui/money";
import { NzDate } from "@/components/ui/nz-date";
import { Table } from "@/components/ui/table";
import type { DatedGstRate, Standing, ZonePrices } from "@/lib/accounts/billing/list-prices";
import { formatPercent } from "@/lib/accounts/billing/typed-figures";
import { describeTerm } from "@/lib/registry/names/terms";
import { dropGstRate, dropPrice } from "@/server/actions/accounts/prices";
import { SetGstDialog, SetPriceDialog } from "./price-dialogs";

interface Editing {
  canWrite: boolean;
  today: string;
}

const amount = (cents: number | undefined): ReactNode =>
  cents === undefined ? <span className="text-muted">None</span> : <Money cents={cents} />;

/** `withdraw` is offered only for what has not started. */
function StandingCell({ standing, withdraw }: { standing: Standing; withdraw: ReactNode }): ReactNode {
  if (standing === "past") return <Badge>Replaced</Badge>;
  if (standing === "current") return <Badge tone="success">In force</Badge>;
  return (
    <div className="flex flex-wrap items-center justify-end gap-x-2 gap-y-1">
      <Badge tone="info">To come</Badge>
      {withdraw}
    </div>
  );
}

export function ZonePriceCards({
  prices: { zone, terms, dated },
  canWrite,
  today,
}: { prices: ZonePrices } & Editing): ReactNode {
  return (
    <>
      <Card
        flush
        title={`Today’s prices for .${zone}`}
        description="A term with no price of its own is made up of years and months."
        actions={
          canWrite && (
            <SetPriceDialog
              zone={zone}
              terms={terms.map(({ termMonths }) => termMonths)}
              today={today}
              was={Object.fromEntries(dated.map(({ id, cents }) => [id, cents]))}
            />
          )
        }
      >
        <Table
          label={`Today’s prices for .${zone}`}
          rows={terms}
          rowKey={({ termMonths }) => termMonths}
          columns={[
            {
              header: "Term",
              cell: ({ termMonths }) => <span className="font-medium">{describeTerm(termMonths)}</span>,
            },
            { header: "Retail", align: "right", cell: ({ retail }) => amount(retail?.netCents) },
            { header: "With GST", align: "right", from: "sm", cell: ({ retail }) => amount(retail?.totalCents) },
            { header: "Wholesale", align: "right", cell: ({ wholesaleCents }) => amount(wholesaleCents) },
            {
              header: "Margin",
              align: "right",
              from: "sm",
              cell: ({ retail, wholesaleCents }) =>
                retail &&
                wholesaleCents !== undefined && (
                  <>
                    {retail.netCents < wholesaleCents && <Badge tone="warning">Below cost</Badge>}{" "}
                    <Money cents={retail.netCents - wholesaleCents} />
                  </>
                ),
            },
          ]}
        />
      </Card>
      <Card flush title={`Price changes for .${zone}`}>
        <Table
          label={`Price changes for .${zone}`}
          rows={dated}
          rowKey={({ id }) => id}
          columns={[
            {
              header: "For",
              cell: ({ list, termMonths, from }) => (
                <>
                  {list === "retail" ? "Retail" : "Wholesale"}, {describeTerm(termMonths)}
                  <span className="block text-xs text-muted sm:hidden">
                    From <NzDate value={from} />
                  </span>
                </>
              ),
            },
            { header: "From", from: "sm", cell: ({ from }) => <NzDate value={from} /> },
            { header: "Price", align: "right", cell: ({ cents }) => <Money cents={cents} /> },
            {
              header: "Standing",
              align: "right",
              cell: ({ standing, list, id }) => (
                <StandingCell
                  standing={standing}
                  withdraw={
                    canWrite && (
                      <ActionButton size="sm" action={dropPrice} input={{ list, id }}>
                        Withdraw
                      </ActionButton>
                    )
                  }
                />
              ),
            },
          ]}
        />
      </Card>
    </>
  );
}

export function GstCard({ rates, canWrite, today }: { rates: DatedGstRate[] } & Editing): ReactNode {
  const was = Object.fromEntries(rates.map(({ from, basisPoints }) => [from.toISOString(), basisPoints]));
  return (
    <Card
      flush
      title="GST"
      description="It is worked out on each charge. Half a cent or less is dropped."
      actions={canWrite && <SetGstDialog today={today} was={was} />}
    >
      <Table
        label="GST rates"
        rows={rates}
        rowKey={({ from }) => from.getTime()}
        columns={[
          { header: "From", cell: ({ from }) => <NzDate value={from} /> },
          { header: "Rate", align: "right", cell: ({ basisPoints }) => formatPercent(basisPoints) },
          {
            header: "Standing",
            align: "right",
            cell: ({ standing, from }) => (
              <StandingCell
                standing={standing}
                withdraw={
                  canWrite && (
                    <ActionButton size="sm" action={dropGstRate} input={{ from: from.toISOString() }}>
                      Withdraw
                    </ActionButton>
                  )
                }
              />
            ),
          },
        ]}
      />
    </Card>
  );
}
