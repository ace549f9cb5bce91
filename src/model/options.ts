import type * as z from "zod";
import { UsageError } from "./errors.js";

const KINDS: Readonly<Record<string, string>> = {
  int: "a whole number",
  number: "a number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

function ruleOf(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case "too_small":
      if (issue.origin === "array" || issue.origin === "string")
        return `must have a length of at least ${issue.minimum}`;
      return `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`;
    case "too_big":
      if (issue.origin === "array" || issue.origin === "string")
        return `must have a length of at most ${issue.maximum}`;
      return `must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}`;
    case "invalid_value":
      return `must be one of ${issue.values.map(String).join(", ")}`;
    default:
      return undefined;
  }
}

function shown(value: unknown): string {
  const text =
    typeof value === "number" || typeof value === "bigint" ? String(value) : (JSON.stringify(value) ?? "nothing");
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** Validates options at the edge. The error names the argument, the rule and the value it got. */
export function checkOptions<Schema extends z.ZodType>(
  where: string,
  schema: Schema,
  options: unknown,
): z.output<Schema> {
  const result = schema.safeParse(options, { error: ruleOf, reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const path = issue.path.map(String);
  if (issue.code === "unrecognized_keys") {
    throw new UsageError(
      `${where}: there is no option ${[...path, issue.keys[0]].join(".")}. Check its spelling, or leave it out.`,
    );
  }
  const got = issue.code === "custom" && typeof issue.input === "object" ? "" : `; got ${shown(issue.input)}`;
  throw new UsageError(`${where}: ${[path.join("."), issue.message].join(" ").trim()}${got}.`);
}
