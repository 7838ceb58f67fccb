import type { Route } from "@/lib/channels/api/route";
import { activityRoutes } from "./activity";
import { customerRoutes } from "./customers";
import { domainRoutes } from "./domains";
import { handleRoutes } from "./handles";
import { hostRoutes } from "./hosts";
import { nameRoutes } from "./names";
import { quoteRoutes } from "./quotes";
import { transferRoutes } from "./transfers";

/** By their tag in the OpenAPI document. */
export const routeGroups: Record<string, Route[]> = {
  Names: nameRoutes,
  Quotes: quoteRoutes,
  Domains: domainRoutes,
  Hosts: hostRoutes,
  Transfers: transferRoutes,
  Customers: customerRoutes,
  Handles: handleRoutes,
  Activity: activityRoutes,
};

export const routes = Object.values(routeGroups).flat();
