import { Merge } from "lucide-react";
import type { Metadata } from "next";
import { notFound, redirect } from "next/navigation";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { CustomerBillingCard } from "@/components/accounts/billing/customer-billing-card";
import { CustomerDetailsCard } from "@/components/accounts/customers/customer-details-card";
import { CustomerNotices } from "@/components/accounts/customers/customer-notices";
import { EditCustomerDialog } from "@/components/accounts/customers/edit-customer-dialog";
import { NotesCard } from "@/components/accounts/customers/notes-card";
import { SelfServiceCard } from "@/components/accounts/customers/self-service-card";
import { SentMailCard } from "@/components/office/mail/sent-mail-card";
import { NewHandleDialog } from "@/components/portfolio/handles/new-handle-dialog";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page-header";
import { describeAccount } from "@/lib/accounts/billing/describe-account";
import { listNotes } from "@/lib/accounts/customers/notes";
import { findCustomer } from "@/lib/accounts/customers/require-customer";
import { summariseCustomer } from "@/lib/accounts/customers/search-customers";
import { can } from "@/lib/office/access/permissions";
import { listCustomerMail } from "@/lib/office/mail/list-mail";
import { href, readQuery } from "@/lib/platform/href";
import { pageQuery } from "@/lib/platform/keyset";
import { describeCustomer } from "@/lib/portfolio/customers/get-customer";
import { listHandleHomes } from "@/lib/portfolio/handles/list-handle-homes";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";
import { CustomerLists } from "./customer-lists";

const NOTES_PER_PAGE = 3;

export async function generateMetadata({ params }: PageInput<"id">): Promise<Metadata> {
  await requireStaff("portal:read");
  return { title: (await fromDatabase(findCustomer, (await params).id))?.name ?? "Customer not found" };
}

export default async function CustomerPage({ params, searchParams }: PageInput<"id">): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const [{ id }, given] = await Promise.all([params, readQuery(searchParams)]);
  const found = await fromDatabase(findCustomer, id);
  if (!found) notFound();
  if (found.id !== id) redirect(`/customers/${found.id}`);
  const [customer, account, notes, mail] = await Promise.all([
    describeCustomer(portal, found),
    describeAccount(portal, id),
    listNotes(portal, id, pageQuery.parse({ after: given.notesAfter, before: given.notesBefore }), NOTES_PER_PAGE),
    listCustomerMail(portal, id),
  ]);
  const [canWrite, canWriteHandles] = [can(role, "customers:write"), can(role, "handles:write")];
  const path = `/customers/${id}`;

  return (
    <>
      <PageHeader
        back={{ href: "/customers", label: "Customers" }}
        title={customer.name}
        description={customer.organisation}
        actions={
          <>
            {canWriteHandles && (
              <NewHandleDialog homes={await fromDatabase(listHandleHomes)} customer={summariseCustomer(found)} />
            )}
            {canWrite && (
              <>
                <ButtonLink href={`${path}/merge`} icon={Merge}>
                  Merge
                </ButtonLink>
                <EditCustomerDialog customer={customer} canWriteHandles={canWriteHandles} />
              </>
            )}
          </>
        }
      />
      <div className="mb-6 space-y-4">
        <CustomerNotices customer={customer} canWrite={canWrite} />
        <div className="grid gap-4 md:grid-cols-2">
          <CustomerDetailsCard customer={customer} />
          <NotesCard
            customerId={id}
            notes={notes.rows}
            canWrite={canWrite}
            newer={notes.previous && href(path, { tab: given.tab, notesBefore: notes.previous })}
            older={notes.next && href(path, { tab: given.tab, notesAfter: notes.next })}
          />
        </div>
        <SelfServiceCard customer={found} canChange={can(role, "domains:write")} />
        <CustomerBillingCard customer={summariseCustomer(found)} account={account} role={role} />
      </div>
      <CustomerLists customer={customer} given={given} />
      <div className="mt-6 empty:hidden">
        <SentMailCard mail={mail} />
      </div>
    </>
  );
}
