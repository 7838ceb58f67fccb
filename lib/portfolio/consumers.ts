import { consumerRoutine } from "@/lib/registry/routines/consumer-routine";
import { connectionLanes } from "@/lib/registry/routines/lanes";
import type { Routine } from "@/lib/registry/routines/routine";
import { readBacks } from "./domains/read-back";
import { lostHosts } from "./hosts/follow-lost-hosts";

export const portfolioConsumers: Routine[] = [
  consumerRoutine(readBacks, { every: 2, lanes: connectionLanes }),
  consumerRoutine(lostHosts, { every: 5, eachSandboxDay: true, lanes: connectionLanes }),
];
