import { z } from "zod";
import { downloadStatement } from "@/lib/runtime/sandbox/reports";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("billing:read", z.object({}), downloadStatement);
