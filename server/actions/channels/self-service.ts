"use server";

import { z } from "zod";
import { failedMailInput, sendTestMail, settleFailedMail } from "@/lib/office/mail/outbox";
import { behaviourInput, brandingInput, editPublicSite } from "@/lib/office/public-site/edit-public-site";
import { changeLogo, logoInput } from "@/lib/office/public-site/logo";
import { publishTerms, termsInput } from "@/lib/office/public-site/terms";
import { staffAction } from "@/server/staff-action";

export const saveBranding = staffAction("settings:write", brandingInput, editPublicSite);
export const saveBehaviour = staffAction("settings:write", behaviourInput, editPublicSite);
export const saveLogo = staffAction("settings:write", logoInput, changeLogo);
export const saveTerms = staffAction("settings:write", termsInput, publishTerms);
export const sendTest = staffAction("settings:write", z.object({}), sendTestMail);
export const settleMail = staffAction("messages:handle", failedMailInput, settleFailedMail);
