"use server";

import { staffAction } from "@/app/_server/staff-action";
import { connectionInput } from "@/lib/portfolio/connections/require-connection";
import {
  changeRegistrarContact,
  changeRegistrarUrl,
  refreshRegistrar,
  registrarContactInput,
  registrarUrlInput,
} from "@/lib/portfolio/registrar/update-registrar";

export const refresh = staffAction("portal:read", connectionInput, refreshRegistrar);
export const changeContact = staffAction("settings:write", registrarContactInput, changeRegistrarContact);
export const changeUrl = staffAction("settings:write", registrarUrlInput, changeRegistrarUrl);
