import type { DesignRow } from "../../model/design.js";
import { InputError } from "../../model/errors.js";

export interface DesignMatch {
  readonly rowOf: ReadonlyMap<string, DesignRow>;
  /** Rows that name no source, and sources that no row names. */
  readonly unmatched: { readonly rows: readonly string[]; readonly sources: readonly string[] };
}

function partsOf(path: string): string[] {
  return path
    .normalize("NFC")
    .split(/[/\\]/)
    .filter((part) => part !== "" && part !== ".");
}

const whole = (parts: readonly string[]): string[] => [parts.join("/")];
/** Longest first. */
const endings = (parts: readonly string[]): string[] => parts.map((_, from) => parts.slice(from).join("/"));
const bare = (parts: readonly string[]): string[] => [
  ...parts.slice(0, -1),
  ...parts.slice(-1).map((name) => name.replace(/(?<=.)\.[^.]+(\.gz)?$/, "")),
];

/** A way to match: the names under which a source is known, and those that a row may mean. */
interface Rule {
  /** Each name comes with what it stands for: a name that stands for two things is ambiguous. */
  names(source: readonly string[]): { name: string; thing: string }[];
  meanings(file: readonly string[]): string[];
}

const standingFor = (parts: readonly string[], names: readonly string[]): ReturnType<Rule["names"]> =>
  names.map((name) => ({ name, thing: parts.join("/") }));

/** From the strictest. The last two are a row with a longer path than its source's, and a row that names a folder. */
const RULES: readonly Rule[] = [
  { names: (source) => standingFor(source, whole(source)), meanings: whole },
  { names: (source) => standingFor(source, endings(source)), meanings: whole },
  { names: (source) => standingFor(source, endings(bare(source))), meanings: whole },
  { names: (source) => standingFor(source, whole(source.filter((part) => part !== ".."))), meanings: endings },
  {
    names: (source) =>
      source.flatMap((_, depth) => standingFor(source.slice(0, depth), endings(source.slice(0, depth)))),
    meanings: whole,
  },
];

function finder(sources: readonly string[], rule: Rule, fold: (path: string) => string): (file: string) => string[] {
  const known = new Map<string, { source: string; thing: string }[]>();
  for (const source of sources) {
    for (const { name, thing } of rule.names(partsOf(fold(source)))) {
      if (!known.has(name)) known.set(name, []);
      known.get(name)?.push({ source, thing });
    }
  }
  return (file) => {
    const found = rule.meanings(partsOf(fold(file))).flatMap((name) => known.get(name) ?? []);
    const other = found.find(({ thing }) => thing !== found[0].thing);
    if (!other) return found.map(({ source }) => source);
    throw new InputError(
      `The design's "${file}" fits both ${found[0].source} and ${other.source}. Write more of its path.`,
    );
  };
}

/** Finds the readings' sources that each row of a design means. Letter case counts only where it tells files apart. */
export function matchDesign(design: readonly DesignRow[], sources: readonly string[]): DesignMatch {
  const folds = [(path: string) => path, (path: string) => path.toLowerCase()];
  const finders = folds.flatMap((fold) => RULES.map((rule) => finder(sources, rule, fold)));
  const rowOf = new Map<string, DesignRow>();
  const rows: string[] = [];
  for (const row of design) {
    const found = finders.reduce<string[]>((earlier, find) => (earlier.length > 0 ? earlier : find(row.file)), []);
    if (found.length === 0) rows.push(row.file);
    for (const source of found) {
      const earlier = rowOf.get(source);
      if (earlier) {
        throw new InputError(
          `The design names ${source} twice, as "${earlier.file}" and as "${row.file}". Give each recording one row.`,
        );
      }
      rowOf.set(source, row);
    }
  }
  if (rowOf.size === 0) {
    throw new InputError(
      `No file of the design has readings: it names "${design[0]?.file}", and the readings "${sources[0]}". Write the names as the readings do.`,
    );
  }
  return { rowOf, unmatched: { rows, sources: sources.filter((source) => !rowOf.has(source)) } };
}
