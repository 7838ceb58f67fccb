"use server";

import { staffAction } from "@/app/_server/staff-action";
import { registerDomain, registrationInput } from "@/lib/portfolio/domains/register-domain";

export const register = staffAction("domains:write", registrationInput, registerDomain);
