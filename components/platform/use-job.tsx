import { type ReactNode, useEffect, useRef, useState } from "react";
import { followJob } from "@/components/ui/form/follow-job";
import type { FollowedJob, Started } from "@/lib/platform/jobs/form-job";
import type { Outcome } from "@/server/outcome";
import { JobProgress } from "./job-progress";

interface Following {
  /** Turns what an action answered into what its job comes to. */
  follow: <Value>(started: Outcome<Started<Value>>) => Promise<Outcome<Value>>;
  progress: ReactNode;
}

/** `meanwhile` says what leaving the page would do. */
export function useJob(meanwhile: string, mayStop = true): Following {
  const [job, setJob] = useState<FollowedJob>();
  const left = useRef(false);
  useEffect(() => {
    left.current = false;
    return () => void (left.current = true);
  }, []);

  async function follow<Value>(started: Outcome<Started<Value>>): Promise<Outcome<Value>> {
    if (!started.ok) return started;
    if (!("jobId" in started.result)) return { ok: true, result: started.result.value };
    return followJob<Value>(started.result.jobId, setJob, () => left.current).finally(() => setJob(undefined));
  }
  return { follow, progress: job && <JobProgress job={job} mayStop={mayStop} followed={meanwhile} /> };
}
