import { describe, expect, it } from "vitest";
import { formatStudy } from "../../sinks/studies/study-table.js";
import { randomStream } from "../../src/signal/random.js";
import { matchDesign } from "../../src/studies/design/match-design.js";
import { studyAnalyzer } from "../../src/studies/design/study.js";
import { fed, reading, tested, upTo } from "../support/readings.js";

/** Each session is `{ subject, condition, score?, windows }`, with the measures of each window. */
function studyOf(sessions) {
  const design = sessions.map(({ windows: _, ...row }, at) => ({ ...row, file: `${at}.edf` }));
  const readings = sessions.flatMap(({ windows }, at) =>
    windows.map((measures, w) => reading(`data/${at}.edf`, w, measures)),
  );
  return fed(studyAnalyzer(design), readings).study();
}

const sessionsWith = (condition, values, prefix = "s") =>
  values.map((value, at) => ({ subject: `${prefix}${at}`, condition, windows: [{ m: tested(value) }] }));

/** Subjects differ in every measure; `effect` moves m1 under the drug, in step with the score. */
function simulatedStudy(seed, effect) {
  const random = randomStream(seed);
  return studyOf(
    upTo(12).flatMap((subject) => {
      const traits = upTo(6).map(() => random.normal() / 2);
      const score = 1 + random.uniform();
      const measure = (trait, shift) =>
        tested(
          trait + shift + random.normal(),
          upTo(19).map(() => trait + random.normal()),
        );
      const window = (shift) =>
        Object.fromEntries(traits.map((trait, m) => [`m${m}`, measure(trait, m === 1 ? shift : 0)]));
      return [
        { subject: `s${subject}`, condition: "placebo", windows: upTo(4).map(() => window(0)) },
        { subject: `s${subject}`, condition: "drug", score, windows: upTo(4).map(() => window(effect * score)) },
      ];
    }),
  );
}

describe("the study analysis", () => {
  it("gives SciPy's t tests against the surrogates and between the conditions, pairing by subject", () => {
    const { conditions, contrasts } = studyOf([
      ...sessionsWith("a", [1, 2, 3, 4, 5]),
      ...sessionsWith("b", [3, 4.5, 4, 7, 6.5]).reverse(),
    ]);
    expect(conditions[0].measures[0].difference).toMatchObject({
      mean: -17,
      t: expect.closeTo(-24.041630560342615, 9),
      degrees: 4,
    });
    expect(contrasts[0]).toMatchObject({ pairs: 5, differing: ["m"], measures: [{ means: [3, 5] }] });
    expect(contrasts[0].measures[0].values.p).toBeCloseTo(0.004812678330044224, 12);
  });

  it("counts windows on either side by rank and by t, and leaves out undefined values", () => {
    // Among the numbers from 1 to 39, SciPy puts the t test's upper bound at 43.376.
    const windows = [0.5, 20, 43.3, 43.4].map((value) => ({ m: tested(value) }));
    const [{ measures }] = studyOf([
      { subject: "s", condition: "a", windows: [...windows, { m: { value: null } }] },
    ]).conditions;
    expect(measures).toEqual([
      { measure: "m", difference: null, windows: { tested: 4, significantByRank: 3, significantByT: 1 } },
    ]);
  });

  it("compares the subjects' shares of significant windows by Wilcoxon's test", () => {
    const { contrasts } = studyOf([...sessionsWith("a", [0, 0, 0, 0, 0, 0]), ...sessionsWith("b", [9, 9, 9, 9, 9, 9])]);
    expect(contrasts[0].measures[0].significantWindows).toMatchObject({ pairs: 6, p: 2 / 64 });
  });

  it("uses Welch's test where the conditions have different subjects", () => {
    const { contrasts } = studyOf([
      ...sessionsWith("controls", [4.2, 5.0, 5.1, 4.4, 6.1, 4.0], "c"),
      ...sessionsWith("patients", [5.1, 4.9, 6.2, 5.8, 6.0, 5.5, 5.3, 6.4], "p"),
    ]);
    expect(contrasts[0]).toMatchObject({
      pairs: 0,
      measures: [{ values: { t: expect.closeTo(2.3099466880047923, 9) } }],
    });
  });

  it("finds a planted effect, and the score that follows it", () => {
    const study = simulatedStudy(1, 6);
    expect(study.conditions.map(({ differing }) => differing)).toEqual([[], ["m1"]]);
    expect(study.contrasts[0].differing).toEqual(["m1"]);
    expect(study.contrasts[0].discriminants[0].withinFolds.shareCorrect).toBeGreaterThan(0.9);
    expect(formatStudy(study)).toMatch(
      /score under drug follows m1\.\ndrug against placebo: a difference in 1 of 6 measures, m1 \(higher\)/,
    );
  });

  it("finds an effect in about one of twenty studies that have none", () => {
    const findings = upTo(60).filter((seed) => simulatedStudy(seed, 0).contrasts[0].differing.length > 0);
    expect(findings.length).toBeLessThanOrEqual(7);
  });

  it("says that one subject allows no test", () => {
    const text = formatStudy(studyOf([...sessionsWith("a", [1]), ...sessionsWith("b", [2])]));
    expect(text).toContain("b against a: no test is possible");
    expect(text).not.toMatch(/NaN|undefined|null/);
  });
});

describe("matching a design to readings", () => {
  const sources = ["../study/s1/rest.edf", "../study/s2/rest.edf", "../study/s2/task.edf.gz", "../study/s11/Zoë.txt"];
  const rows = (...files) => files.map((file) => ({ file, subject: "s", condition: "c" }));

  it.each([
    ["../study/s1/rest.edf", [0]],
    [".\\s2\\rest.edf", [1]],
    ["task", [2]],
    ["S1/REST.EDF", [0]],
    ["Zoe\u0308.txt", [3]],
    ["/home/me/study/s1/rest.edf", [0]],
    ["s2/", [1, 2]],
    ["s1", [0]],
  ])("finds what %s means", (file, expected) => {
    expect([...matchDesign(rows(file), sources).rowOf.keys()]).toEqual(expected.map((at) => sources[at]));
  });

  it("lists rows and sources without a partner", () => {
    expect(matchDesign(rows("s2", "s3"), sources).unmatched).toEqual({
      rows: ["s3"],
      sources: [sources[0], sources[3]],
    });
  });

  it.each([
    [["rest.edf"], /fits both .*s1.* and .*s2.*more of its path/],
    [["s2", "task"], /names .*task.edf.gz twice/],
    [["other.edf"], /No file of the design has readings: it names "other.edf"/],
  ])("refuses %j", (files, message) => {
    expect(() => matchDesign(rows(...files), sources)).toThrow(message);
  });
});
