import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { describeHostUsers, HOSTS_STOP } from "@/lib/portfolio/hosts/describe-host-users";
import type { HostUsers } from "@/lib/portfolio/hosts/find-host-users";

/** Names our other domains that a cancellation would leave without a name server. */
export function HostUsersNotice({ users }: { users: HostUsers[] }): ReactNode {
  if (users.length === 0) return null;
  return (
    <Notice tone="warning" title="Other domains depend on it">
      {describeHostUsers(users).map((sentence) => (
        <p key={sentence}>{sentence}</p>
      ))}
      <p>{HOSTS_STOP} Give them other name servers first.</p>
    </Notice>
  );
}
