import { z } from "zod";
import { downloadDomainList } from "@/lib/runtime/sandbox/reports";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", z.object({}), downloadDomainList);
