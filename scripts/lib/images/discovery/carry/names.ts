// A name that holds a secret or a variable, which the images file cannot read.
import type { Checkout } from "../../inference/checkout.ts";
import { textOf } from "../documents.ts";
import type { Home } from "../replay/samples.ts";
import { hasSymbol, replaceSymbols, withoutSymbols } from "../replay/symbols.ts";

const SHOWS_USAGE = /(^|\/)(readme[^/]*|[^/]*compose[^/]*\.ya?ml)$/i;
const MOST_FILES = 30;

/** The name as the repository's README or Compose files have it, or else with the repository's own owner and name. */
export function guessedName(name: string, checkout: Checkout, home: Home): string {
  if (!hasSymbol(name)) return name;
  const pattern = name
    .replace(/^docker\.io\//, "")
    .split(/zq[\da-f]+qz/)
    .map(RegExp.escape)
    .join("[a-z\\d][\\w-]*");
  const isTelling = /\/[\w.-]+$/.test(withoutSymbols(name));
  const files = checkout.files.paths.filter((path) => SHOWS_USAGE.test(path)).sort((a, b) => a.length - b.length);
  const usage = new RegExp(
    `(?<=(?:image: *["']?|docker (?:pull|run|create)[^\`]*? |hub\\.docker\\.com/r/|docker/pulls/)(?:docker\\.io/)?)${pattern}(?![\\w/-])`,
  );
  const used = isTelling
    ? files
        .slice(0, MOST_FILES)
        .map((path) => usage.exec(textOf(checkout, path))?.[0])
        .find(Boolean)
    : undefined;
  if (used) return name.startsWith("docker.io/") ? `docker.io/${used}` : used;
  const ownerFor = (_: string, variable: string) =>
    /user|owner|org|namespace|account|login|_id$/i.test(variable) ? home.owner?.toLowerCase() : undefined;
  return replaceSymbols(name, ownerFor);
}
