import { expect } from "vitest";
import { srsTest } from "@/testing/reconciliation";
import { fetchLedger } from "./fetch-ledger";

srsTest("a month before our first charge is not closed until it has been fetched", async ({ accounts, desk, us }) => {
  const { portal, connectionId } = accounts;
  await us.register("before.nz");
  await accounts.skip(125);
  await desk.register("kea.nz");
  await accounts.fetch();
  for (const month of ["2027-03", "2027-04"]) await expect(accounts.close(month)).rejects.toThrow("not been fetched");

  for (const month of ["2027-03", "2027-04"]) await fetchLedger(portal, { connectionId, month });
  await accounts.fetch();
  await expect(accounts.close("2027-03")).rejects.toThrow("1 exception needs settling");
  await accounts.close("2027-04");
  expect(await portal.db.closedMonth.findMany()).toMatchObject([{ month: "2027-04" }]);
});
