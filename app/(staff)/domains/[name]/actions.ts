"use server";

import { staffAction } from "@/app/_server/staff-action";
import { renewalInput, renewDomain } from "@/lib/domains/renew-domain";

export const renew = staffAction("domains:write", renewalInput, renewDomain);
