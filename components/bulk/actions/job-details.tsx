import type { ReactNode } from "react";
import { contactRoleNames } from "@/components/registry/contacts/contact-details";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { TextLink } from "@/components/ui/link";
import { NzDate } from "@/components/ui/nz-date";
import type { BulkJobDetail } from "@/lib/bulk/actions/get-bulk-job";
import { describeContact, inOneLine } from "@/lib/portfolio/domains/describe-domain";
import type { ContactChoice } from "@/lib/portfolio/handles/assign-contacts";
import { type ContactRole, contactRoles } from "@/lib/registry/model";

function describeChoice(role: ContactRole, choice: ContactChoice | undefined): string | undefined {
  if (!choice) return undefined;
  if (choice.use === "customer") return "Each domain’s customer";
  if (choice.use === "handle") return `The handle ${choice.handleId}`;
  return inOneLine(describeContact(role, choice.use === "details" ? { ...choice.contact, privacy: false } : undefined));
}

export function JobDetails({ job }: { job: BulkJobDetail }): ReactNode {
  const { action, startedAt } = job;
  const { actorName, endedAt } = job.header;
  const hosts = "nameServers" in action && action.nameServers.map(({ host }) => host.trim()).filter(Boolean);
  return (
    <Card title="Details">
      <DescriptionList>
        <Description term="Names">
          {job.retryOfId ? <TextLink href={`/bulk/${job.retryOfId}`}>{job.source}</TextLink> : job.source}
        </Description>
        <Description term="Name servers">{hosts && (hosts.join(", ") || "None")}</Description>
        <Description term="Privacy">{action.type === "register" && action.privacy && "On"}</Description>
        {action.type === "contacts" &&
          contactRoles.map((role) => (
            <Description key={role} term={contactRoleNames[role]}>
              {describeChoice(role, action.contacts[role])}
            </Description>
          ))}
        <Description term="UDAIs">
          {action.type === "transfer" && !startedAt && "The registry checks each as it is sent."}
        </Description>
        <Description term="Effect">
          {action.type === "cancel" &&
            "Websites and mail stop. A domain can be uncancelled until its name is released."}
        </Description>
        <Description term="Reason">{startedAt && job.reason}</Description>
        <Description term={startedAt ? "Started" : "Previewed"}>
          <NzDate time value={startedAt ?? job.createdAt} />, by {actorName}
        </Description>
        <Description term="Ended">{endedAt && <NzDate time value={endedAt} />}</Description>
      </DescriptionList>
    </Card>
  );
}
