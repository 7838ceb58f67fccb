import fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { findForbidden, MB, parseXml, readText, textOf, writeXml, type XmlElement, XmlError } from ".";

describe("parseXml", () => {
  test("changes no value", () => {
    const root = parseXml('<a n="00123" t=" true "><b> 1E10 </b><c/><b>&#257;&#x101;&amp;lt;<![CDATA[&amp;]]></b></a>');
    expect(root).toEqual({
      name: "a",
      attributes: { n: "00123", t: " true " },
      children: [
        { name: "b", attributes: {}, children: [" 1E10 "] },
        { name: "c", attributes: {}, children: [] },
        { name: "b", attributes: {}, children: ["āā&lt;&amp;"] },
      ],
    });
  });

  test("normalises white space in attributes, but not that written as a reference", () => {
    expect(parseXml('<a b="1\r\n2\t3&#10;4"/>').attributes.b).toBe("1 2 3\n4");
  });

  test("tolerates a DOCTYPE, comments and markup quoted in CDATA", () => {
    const xml =
      '<?xml version="1.0"?>\n<!DOCTYPE a SYSTEM "protocol.dtd"><!-- <b> --><a>x<!-- y --><![CDATA[<!ENTITY z>]]></a>';
    expect(textOf(parseXml(xml))).toBe("x<!ENTITY z>");
  });

  test.each([
    ["", /empty/],
    ["hello", /not XML/],
    ["<a><b></b>", /cut short/],
    ['<a b="c', /cut short/],
    ["<a/><!-- ", /cut short/],
    ["<a/><b/>", /second root/],
    ["<a/>b", /outside the root/],
    ["<a>\n</b>", /Line 2/],
    ['<a b="1" b="2"/>', /repeated/],
    ['<a b="<"/>', /&lt;/],
    ['<a b="x & y"/>', /&amp;/],
    ["<a>&nbsp;</a>", /no entity &nbsp;/],
    ["<a>&#0;</a>", /cannot hold/],
    ["<a>&#x110000;</a>", /cannot hold/],
    ["<a>\u0007</a>", /U\+0007/],
    ['<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', /entity declarations/],
    [`${"<a>".repeat(65)}${"</a>".repeat(65)}`, /64 levels/],
  ])("refuses %j", (xml, message) => {
    expect(() => parseXml(xml)).toThrow(XmlError);
    expect(() => parseXml(xml)).toThrow(message);
  });

  test("agrees with another parser on what is XML, and on what it says", () => {
    const theirs = (xml: string): XmlElement | undefined => {
      const open: XmlElement[] = [{ name: "", attributes: {}, children: [] }];
      const add = (text: string) => open.length > 1 && open.at(-1)!.children.push(text);
      const parser = new SaxesParser();
      parser.on("opentag", ({ name, attributes }) => {
        const element = { name, attributes: { ...attributes }, children: [] };
        open.at(-1)!.children.push(element);
        open.push(element);
      });
      parser.on("closetag", () => open.pop());
      parser.on("text", add);
      parser.on("cdata", add);
      parser.write(xml).close();
      return open[0]!.children[0] as XmlElement;
    };
    const written = (read: (xml: string) => XmlElement | undefined, xml: string) => {
      try {
        return writeXml(read(xml)!);
      } catch (error) {
        if (read === parseXml && !(error instanceof XmlError)) throw error;
        return "refused";
      }
    };
    const sound = `<a b="1&amp;\t2" c:d='ā'>e\r\n<f/>&#257;<![CDATA[<g>]]><h i = "j" >k</h ></a>`;
    const edit = fc.tuple(fc.nat(sound.length), fc.nat(2), fc.constantFrom("", ...`<>/="'& \r\nab1:]`));
    const agrees = fc.property(fc.array(edit, { maxLength: 2 }), (edits) => {
      const xml = edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), sound);
      expect(written(parseXml, xml), xml).toBe(written(theirs, xml));
    });
    expect(written(parseXml, sound)).not.toBe("refused");
    fc.assert(agrees, { seed: 1, numRuns: 3_000 });
  });

  test("reads a large document's text as it does a small one's", () => {
    const content = "a]&amp;&#257;]<b>]] \r\n</b><![CDATA[&amp;]]>&lt;";
    const padding = `<!--${" ".repeat(MB)}-->`;
    expect(parseXml(`${padding}<a>${content}</a>`)).toEqual(parseXml(`<a>${content}</a>`));
    expect(() => parseXml(`${padding}<a>&nbsp;</a>`)).toThrow(/no entity/);
    expect(() => parseXml(`<a b="${"c".repeat(MB)}"/>`)).toThrow(/tag is longer than the limit of 1 MB/);
  });

  test("takes 64 levels, and nothing over 32 MB", () => {
    expect(parseXml(`${"<a>".repeat(64)}${"</a>".repeat(64)}`).name).toBe("a");
    expect(() => parseXml(`<a>${"x".repeat(32 * 1024 * 1024)}</a>`)).toThrow(/32 MB/);
  });
});

describe("writeXml", () => {
  const awkward = fc.constantFrom("]]>", "]", "\r", "\r\n", "\t", "&amp;", "<", '"', "'", "ā", "🥝", "true", " ");
  const text = fc
    .array(fc.oneof(awkward, fc.string({ unit: "binary", maxLength: 3 })), { minLength: 1 })
    .map((parts) => parts.join(""))
    .filter((value) => value !== "" && !findForbidden(value));

  test.each([{}, { ascii: true }, { cdata: true, declaration: true, doctype: "x.dtd" }, { indent: true }])(
    "any text survives the style %j",
    (style) => {
      const survives = fc.property(text, text, (value, content) => {
        const root = { name: "a", attributes: { b: value }, children: [content] };
        expect(parseXml(writeXml(root, style))).toEqual(root);
      });
      fc.assert(survives, { seed: 1, numRuns: 300 });
    },
  );

  test("the ASCII style is one line", () => {
    const xml = writeXml({ name: "a", attributes: { b: "ō\n" }, children: ["🥝\n"] }, { ascii: true });
    expect(xml).toBe('<a b="&#333;&#10;">&#129373;&#10;</a>');
  });

  test("refuses what XML cannot hold", () => {
    expect(() => writeXml({ name: "a", attributes: { b: "\ud800" }, children: [] })).toThrow(/a@b .* U\+D800/);
    expect(() => writeXml({ name: "a b", attributes: {}, children: [] })).toThrow(/not an XML name/);
  });
});

describe("readText", () => {
  const xml = "<a>kōwhai</a>";

  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${xml}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${xml}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${xml}`, "utf16le").swap16()],
    ["UTF-16LE with no mark", Buffer.from(xml, "utf16le")],
  ])("reads %s", (_, bytes) => expect(readText(bytes)).toBe(xml));

  test("follows a declared encoding, and guesses none", () => {
    const declared = Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a>caf\xe9\x92s</a>', "latin1");
    expect(textOf(parseXml(readText(declared)))).toBe("café’s");
    expect(() => readText(Buffer.from("<a>\ncaf\xe9</a>", "latin1"))).toThrow(/Line 2 is not valid UTF-8/);
  });
});
