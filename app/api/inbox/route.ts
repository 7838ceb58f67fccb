import { z } from "zod";
import { readInboxState } from "@/lib/portfolio/messages/inbox-state";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", z.object({}), readInboxState);
