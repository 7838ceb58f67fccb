"use server";

import { registerDomain, registrationInput } from "@/lib/portfolio/domains/register-domain";
import { staffAction } from "@/server/staff-action";

export const register = staffAction("domains:write", registrationInput, registerDomain);
