"use server";

import { checkTransfer, transferCheckInput } from "@/lib/portfolio/transfers/check-transfer";
import { transferDomain, transferInput } from "@/lib/portfolio/transfers/transfer-domain";
import { staffAction } from "@/server/staff-action";

// An action although it only reads, since a UDAI must never be in a URL.
export const checkUdai = staffAction("domains:write", transferCheckInput, checkTransfer);
export const transfer = staffAction("domains:write", transferInput, transferDomain);
