import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readDesign } from "../../sources/design-table.js";
import { scratchFolder } from "../support/cli.js";

function read(content) {
  const path = join(scratchFolder(), "design.csv");
  writeFileSync(path, content);
  return readDesign(path, { onWarning() {} });
}

const PLAIN = "file,subject,condition,score\nrest 1.edf,Zoë,placebo,\nb.edf,007,drug,-1.5\n";
const DESIGN = [
  { file: "rest 1.edf", subject: "Zoë", condition: "placebo" },
  { file: "b.edf", subject: "007", condition: "drug", score: -1.5 },
];

describe("readDesign", () => {
  it.each([
    ["as plain CSV", PLAIN],
    [
      "from Excel in Europe",
      Buffer.from(
        "sep=;\r\nFile;Subject;Condition;Score\r\nrest 1.edf;Zoë;placebo;\r\nb.edf;007;drug;-1,5\r\n;;;\r\n",
        "latin1",
      ),
    ],
    ["as Unicode text", Buffer.from(`\ufeff${PLAIN.replaceAll(",", "\t")}`, "utf16le")],
    [
      "from R",
      '"","file","subject","condition","score"\n"1","rest 1.edf","Zoë","placebo",NA\n"2","b.edf","007","drug",-1.5',
    ],
    [
      "typed, with a title and other headings",
      'My study\n\nGroup, Participant ID, File name, Score (SHAS), note\nplacebo, Zoë, rest 1.edf\n\n# redone\ndrug, 007, b.edf, −1.5, "late, tired"',
    ],
  ])("reads a design %s", async (_, content) => {
    expect(await read(content)).toEqual(DESIGN);
  });

  it("reads scores with either decimal mark, also beside marks for thousands", async () => {
    const design = await read("file;subject;condition;score\na;s;c;1,212.25\nb;s;c;1.212,25");
    expect(design.map(({ score }) => score)).toEqual([1212.25, 1212.25]);
  });

  it("takes labels that differ only in letter case for one", async () => {
    const design = await read("file,subject,condition\na,s1,Drug\nb,S1,drug");
    expect(design[1]).toEqual({ file: "b", subject: "s1", condition: "Drug" });
  });

  it.each([
    ["file,condition\na,b", /has no column subject\. Its first row must name/],
    ["", /has no column file, subject, condition/],
    ["file,subject,condition\n", /no rows below its heading/],
    [`${PLAIN}c.edf,,drug,1`, /line 4 has no subject/],
    [`${PLAIN}c.edf,s,drug,high`, /line 4 has the score "high"/],
    [`${PLAIN}c.edf,s,drug,1,5`, /line 4 has more cells than the heading/],
    [`${PLAIN}"c.edf,s,drug,1`, /quote that is out of place/],
    ["PK\u0003\u0004\u0000\u0000", /not text.*save it as CSV/],
  ])("refuses %j", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});
