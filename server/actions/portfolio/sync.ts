"use server";

import { z } from "zod";
import { acceptAllProposals, acceptInput, acceptProposal } from "@/lib/portfolio/sync/accept-proposals";
import { askForSync } from "@/lib/portfolio/sync/domain-list-job";
import { syncInput } from "@/lib/portfolio/sync/start-sync";
import { staffAction } from "@/server/staff-action";

export const start = staffAction("sync:run", syncInput, askForSync);
export const accept = staffAction("domains:write", acceptInput, acceptProposal);
export const acceptAll = staffAction("domains:write", z.object({}), acceptAllProposals);
