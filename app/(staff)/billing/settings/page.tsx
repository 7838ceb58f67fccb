import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SellerDialog, XeroDialog } from "@/components/accounts/books/settings-dialogs";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { readBillingSettings, usualTerms } from "@/lib/accounts/books/settings";
import { can } from "@/lib/office/access/permissions";
import { spellCount } from "@/lib/platform/spell-count";
import { fromDatabase } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Billing setup" };

export default async function BillingSettingsPage(): Promise<ReactNode> {
  const canWrite = can((await requireStaff("billing:read")).role, "billing:write");
  const { seller, xero } = await fromDatabase(readBillingSettings);
  return (
    <>
      <PageHeader title="Billing setup" />
      <div className="space-y-4">
        <Card
          title="Your details on invoices"
          actions={
            canWrite && <SellerDialog seller={seller ?? { ...usualTerms, name: "", gstNumber: "", address: "" }} />
          }
        >
          {seller ? (
            <DescriptionList>
              <Description term="Name">{seller.name}</Description>
              <Description term="GST number">{seller.gstNumber}</Description>
              <Description term="Address">{seller.address}</Description>
              <Description term="Email">{seller.email}</Description>
              <Description term="How to pay">{seller.payment}</Description>
              <Description term="Time to pay">{spellCount(seller.dueDays, "day")}</Description>
              <Description term="Prefixes">
                {seller.invoicePrefix} for invoices, {seller.creditNotePrefix} for credit notes
              </Description>
            </DescriptionList>
          ) : (
            <Notice tone="warning">No invoice can be issued until your name and GST number are here.</Notice>
          )}
        </Card>
        <Card title="Xero" actions={canWrite && <XeroDialog xero={xero} />}>
          <DescriptionList>
            <Description term="Sales">
              Account {xero.salesAccount}, taxed as “{xero.salesTax}”
            </Description>
            <Description term="Zero-rated">Taxed as “{xero.zeroRatedSalesTax}”</Description>
            <Description term="Contacts">{xero.referenceInName ? "By name and reference" : "By name"}</Description>
            <Description term="Bills">
              Account {xero.billsAccount}, taxed as “{xero.billsTax}”
            </Description>
            <Description term="Registry">
              {xero.supplier}, which charges {xero.billsHaveGst ? "GST" : "no GST"} and is paid within{" "}
              {spellCount(xero.billDueDays, "day")}
            </Description>
          </DescriptionList>
        </Card>
      </div>
    </>
  );
}
