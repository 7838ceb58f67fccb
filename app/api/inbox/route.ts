import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { readInboxState } from "@/lib/portfolio/messages/inbox-state";

export const GET = staffRoute("portal:read", z.object({}), readInboxState);
