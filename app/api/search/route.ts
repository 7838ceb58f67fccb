import { searchInput, searchPortfolio } from "@/lib/bulk/search/search-portfolio";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", searchInput, (portal, _actor, { q }) => searchPortfolio(portal, q));
