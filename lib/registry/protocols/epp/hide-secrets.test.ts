import { expect, test } from "vitest";
import { hideSecrets } from ".";

test.for([
  "<clID>kea</clID><pw>§</pw><newPW>§</newPW><options/>",
  '<d-1.0:authInfo><d-1.0:pw roid="1-A" x="/>">§</d-1.0:pw ></d-1.0:authInfo>',
  "<a:authInfo>\n<a:ext>§</a:ext></a:authInfo>",
  "<authInfo>§</authInfo>",
  "<reason>Bad &lt;domain:pw&gt;§&lt;/domain:pw&gt; here</reason>",
  "<domain:pw/><name>kea.nz</name><domain:pw>§",
])("hides the secret in %s", (template) => {
  for (const secret of ["0aB3xY7k9Qm2Zt5w", "ab&amp;c\n12345"]) {
    expect(hideSecrets(template.replaceAll("§", secret))).toBe(template.replaceAll("§", "[hidden]"));
  }
});

test("a secret cannot end itself early", () => {
  expect(hideSecrets("<pw><![CDATA[ab</pw>cd]]></pw><a/>")).toBe("<pw>[hidden]</pw><a/>");
  expect(hideSecrets("<pw>ab&lt;/pw&gt;cd</pw><a/>")).toBe("<pw>[hidden]</pw><a/>");
});

test("a request's secrets go from a reply's text, however they are escaped, and not from its markup", () => {
  const request = '<pw>reason</pw><newPW>a&amp;b"cdef</newPW>';
  expect(hideSecrets('<reason>reason, a&amp;b&quot;cdef, <![CDATA[a&b"cdef]]></reason>', request)).toBe(
    "<reason>[hidden], [hidden], <![CDATA[[hidden]]]></reason>",
  );
});
