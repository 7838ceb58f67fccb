import { staffRoute } from "@/app/_server/staff-route";
import { searchInput, searchPortfolio } from "@/lib/bulk/search/search-portfolio";

export const GET = staffRoute("portal:read", searchInput, (portal, _actor, { q }) => searchPortfolio(portal, q));
