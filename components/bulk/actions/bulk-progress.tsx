import type { ReactNode } from "react";
import { JobProgress } from "@/components/platform/job-progress";
import type { BulkJobDetail } from "@/lib/bulk/actions/get-bulk-job";

export function BulkProgress({
  job,
  ...rest
}: {
  job: BulkJobDetail;
  mayStop: boolean;
  actions?: ReactNode;
}): ReactNode {
  return <JobProgress job={{ ...job.header, failure: job.holdUp }} seconds={job.rows > 50_000 ? 5 : 1} {...rest} />;
}
