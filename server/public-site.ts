import "server-only";
import { cache } from "react";
import { type PublicSite, readPublicSite } from "@/lib/office/public-site/read-public-site";
import { getPortal } from "./portal";

export const currentSite = cache((): Promise<PublicSite> => readPublicSite(getPortal()));
