const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [100, 5000];

/** Doubles with each failure in a row. The random part keeps many senders from returning at once. */
export function backoffMs(failures: number): number {
  return Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** failures) * (0.5 + Math.random() / 2);
}

const LASTING_REFUSALS: Readonly<Record<string, string>> = {
  401: "the token is missing or wrong",
  403: "it does not allow this host name or origin; see its --allow-host and --allow-origin",
  404: "there is nothing at that path",
};

/** Why dialling again is useless, if the error of a `ws` socket shows that it is. */
export function lastingRefusal(errorMessage: string): string | undefined {
  return LASTING_REFUSALS[/^Unexpected server response: (\d+)/.exec(errorMessage)?.[1] ?? ""];
}
