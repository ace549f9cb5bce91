import fc from "fast-check";

fc.configureGlobal({ seed: 20011120, numRuns: 50 });
