import { expect } from "vitest";
import { addUser } from "@/lib/office/access/manage-users";
import { staff, test } from "@/testing/fixtures";
import { createToken, revokeToken } from "./manage-tokens";
import { listTokensByMaker } from "./tokens-by-maker";

test("a user's working tokens are found, though another has their name", async ({ portal }) => {
  const details = { name: "Aroha", role: "admin", password: "a long enough password" } as const;
  const { id } = await addUser(portal, staff, { ...details, email: "aroha@example.com" });
  const make = (name: string, maker: string | null): ReturnType<typeof createToken> =>
    createToken(portal, { id: maker, name: "Aroha" }, { name, role: "admin", requestsPerMinute: 60 });
  const { token } = await make("Shop", id);
  await revokeToken(portal, staff, await make("Old", id));
  await make("Another's", null);
  expect([...(await listTokensByMaker(portal))]).toEqual([[id, [`Shop (API token …${token.slice(-4)})`]]]);
});
