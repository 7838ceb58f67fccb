import { Check, CircleDashed, Eye } from "lucide-react";
import type { Metadata } from "next";
import type { ComponentProps, ReactNode } from "react";
import { ResumeForm } from "@/components/runtime/backups/resume-form";
import { HomeRow } from "@/components/runtime/home/home-row";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/office/access/permissions";
import { spellCount, spellList } from "@/lib/platform/spell-count";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { readChecklist, stepsLeft } from "@/lib/runtime/backups/resume";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

const title = "After a restore";
export const metadata: Metadata = { title };

const marks = {
  done: { icon: Check, tone: "success", state: "Done" },
  toDo: { icon: CircleDashed, tone: "warning", state: "To do" },
  toCheck: { icon: Eye, tone: "neutral", state: "To check" },
} satisfies Record<string, Partial<ComponentProps<typeof HomeRow>>>;

export default async function RestoredPage(): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const checklist = await readChecklist(getPortal());
  if (!checklist) {
    return (
      <>
        <PageHeader title={title} />
        <Notice tone="success" title="Nothing is on hold">
          Invoices, mail and writes to the registries go as usual.
        </Notice>
      </>
    );
  }
  const { takenAt, unsynced, unfetched, byStatement, exceptions, heldWrites, uninvoiced } = checklist;
  const reconciling = [
    unfetched.length > 0 && `Fetch the charges of ${spellList(unfetched)}.`,
    byStatement.length > 0 && `Import again any later statement of ${spellList(byStatement)}.`,
    exceptions > 0 && `${spellCount(exceptions, "exception needs", "exceptions need")} a person.`,
  ].filter(Boolean);
  return (
    <>
      <PageHeader
        title={title}
        description={`Rehita has forgotten all that it did after ${spellDateAndTime(takenAt)}. So that nothing is done twice, it holds invoices, Xero exports, mail, API writes and background writes. Changes that a person makes now still go.`}
      />
      <div className="space-y-6">
        <Card flush title="Catch up">
          <ol className="divide-y">
            <HomeRow
              {...marks[unsynced.length > 0 ? "toDo" : "done"]}
              title="Sync with each registry"
              detail={
                unsynced.length > 0
                  ? `Waiting for ${spellList(unsynced)}. The restore started a sync.`
                  : "Done. Where a registry cannot list your domains, sync again with its list. Give each new domain its customer."
              }
              path="/sync"
            />
            <HomeRow
              {...marks[unfetched.length > 0 ? "toDo" : reconciling.length > 0 ? "toCheck" : "done"]}
              title="Reconcile"
              detail={`Sales made after the backup show as billed by the registry, and not charged. ${reconciling.join(" ")}`}
              path={can(role, "billing:read") ? "/billing" : undefined}
            />
            <HomeRow
              {...marks[heldWrites > 0 ? "toCheck" : "done"]}
              title="Check the writes that are held"
              detail={
                heldWrites > 0
                  ? `${spellCount(heldWrites, "write")} will go when work resumes. Withdraw any that is no longer wanted.`
                  : "None is waiting."
              }
              path="/operations?state=open"
            />
            <HomeRow
              {...marks.toCheck}
              title="Check the domains that will cancel at expiry"
              detail="A customer may have changed their mind after the backup. Renewals at expiry are held too, so resume soon."
              path="/domains?status=active&atExpiry=cancel"
            />
            <HomeRow
              {...marks.toCheck}
              title="Make later decisions again"
              detail="Users, passwords, API tokens and transfer requests are as they were at the backup. Disable, revoke or decline them again."
              path="/transfers"
            />
          </ol>
        </Card>
        <Card
          title="Set the next numbers"
          description="Find the last ones that went out, in your accounts or your sent mail. A later part of a registry’s bill is numbered after its Xero batch."
        >
          <div className="space-y-4">
            {uninvoiced > 0 && (
              <Notice tone="warning" title="Customers may be invoiced twice">
                {spellCount(uninvoiced, "charge is", "charges are")} on no invoice here. If one was invoiced after the
                backup, the next run invoices it again, so void the lost invoice and tell the customer. Leave out of
                Xero any bill that it already has.
              </Notice>
            )}
            {can(role, "settings:write") ? (
              <ResumeForm checklist={checklist} unfinished={stepsLeft(checklist).length > 0} />
            ) : (
              <p>Only an admin can set them and resume work.</p>
            )}
          </div>
        </Card>
      </div>
    </>
  );
}
