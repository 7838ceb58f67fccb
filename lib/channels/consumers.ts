import { consumerRoutine } from "@/lib/registry/routines/consumer-routine";
import type { Routine } from "@/lib/registry/routines/routine";
import { domainNews, sendDomainNews } from "./registrants/send-domain-news";
import { outcomeMails } from "./registrants/tell-of-change";

export const channelConsumers: Routine[] = [
  consumerRoutine(outcomeMails, { every: 0.5 }),
  { name: domainNews.name, every: 30, eachSandboxDay: true, run: sendDomainNews },
];
