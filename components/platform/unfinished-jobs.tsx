"use client";

import { type ReactNode, useState } from "react";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import type { FollowedJob } from "@/lib/platform/jobs/form-job";
import { JobProgress } from "./job-progress";

/** Only those that the page opened on, since a job that is started here shows in its own form. */
export function UnfinishedJobs({ jobs, mayStop }: { jobs: FollowedJob[]; mayStop: boolean }): ReactNode {
  const [ids] = useState(jobs.map(({ id }) => id));
  return jobs
    .filter(({ id }) => ids.includes(id))
    .map((job) => (
      <div key={job.id} className="mb-4">
        {job.endedAt ? (
          <Notice tone="warning" title={`${job.title}, begun by ${job.actorName}, did not finish`}>
            {job.failure ?? `It was stopped by ${job.stoppedByName}.`}
          </Notice>
        ) : (
          <Card title={job.title} description={`Begun by ${job.actorName}.`}>
            <JobProgress job={job} mayStop={mayStop} />
          </Card>
        )}
      </div>
    ));
}
