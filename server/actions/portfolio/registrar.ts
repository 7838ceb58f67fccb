"use server";

import { connectionInput } from "@/lib/portfolio/connections/require-connection";
import {
  changeRegistrarContact,
  changeRegistrarUrl,
  refreshRegistrar,
  registrarContactInput,
  registrarUrlInput,
} from "@/lib/portfolio/registrar/update-registrar";
import { staffAction } from "@/server/staff-action";

export const refresh = staffAction("portal:read", connectionInput, refreshRegistrar);
export const changeContact = staffAction("settings:write", registrarContactInput, changeRegistrarContact);
export const changeUrl = staffAction("settings:write", registrarUrlInput, changeRegistrarUrl);
