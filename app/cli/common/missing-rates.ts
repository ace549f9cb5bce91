import { MissingRateError } from "../../../sources/files/errors.js";
import { counted } from "../../../src/model/text.js";
import { reportError } from "./messages.js";

export interface InputFaults {
  add(path: string, error: unknown): void;
  report(): void;
}

/** Reports the errors of inputs at once, but for missing rates: one `--rate` mends them all, so they share one error at the end. */
export function missingRates(): InputFaults {
  const held: { readonly path: string; readonly error: unknown }[] = [];
  return {
    add: (path, error) => void (error instanceof MissingRateError ? held.push({ path, error }) : reportError(error)),
    report() {
      const [first, ...more] = held.splice(0);
      if (more.length > 0)
        reportError(new MissingRateError(`${first.path} and ${counted(more.length, "more file")}`, "have"));
      else if (first) reportError(first.error);
    },
  };
}
