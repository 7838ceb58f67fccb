import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { downloadStatement } from "@/lib/runtime/sandbox/reports";

export const GET = staffRoute("billing:read", z.object({}), downloadStatement);
