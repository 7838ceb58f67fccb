import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { downloadDomainList } from "@/lib/runtime/sandbox/reports";

export const GET = staffRoute("portal:read", z.object({}), downloadDomainList);
