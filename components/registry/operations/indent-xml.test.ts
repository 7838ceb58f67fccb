import { expect, test } from "vitest";
import { indentXml } from "./indent-xml";

test("elements are indented by depth, and text stays with its tags", () => {
  expect(indentXml('<?xml version="1.0"?><A x="1"><B/><C>a &lt; b</C><D><![CDATA[x]]></D></A>').split("\n")).toEqual([
    '<?xml version="1.0"?>',
    '<A x="1">',
    "  <B/>",
    "  <C>a &lt; b</C>",
    "  <D><![CDATA[x]]></D>",
    "</A>",
  ]);
});

test("a reply that is not XML is shown as it came", () => {
  expect(indentXml("502 Bad Gateway\nupstream closed")).toBe("502 Bad Gateway\nupstream closed");
});
