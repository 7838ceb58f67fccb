import type { AnyJobKind } from "@/lib/registry/routines/job-routine";

export const jobKinds: AnyJobKind[] = [];
