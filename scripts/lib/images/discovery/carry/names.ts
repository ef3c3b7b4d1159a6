// A name that holds a secret, which the images file cannot read.
import type { Checkout } from "../../inference/checkout.ts";
import { textOf } from "../documents.ts";
import type { Home } from "../replay/samples.ts";
import { hasSymbol, replaceSymbols, withoutSymbols } from "../replay/symbols.ts";

const SHOWS_USAGE = /(^|\/)(readme[^/]*|[^/]*compose[^/]*\.ya?ml)$/i;
const DEPLOYS = /(^|\/)(Makefile|values\.yaml|kustomization\.yaml)$/;
const MOST_FILES = 30;
const USAGE =
  /(?:image: *["']?|^\s*|docker (?:pull|run|create) .*? ?)(?<![\w./:-])([a-z\d][\w-]*\/[a-z\d][\w.-]*)(?=:\w|["')?\s]|$)/gm;

/** The names on Docker Hub that the repository's README and Compose files tell its users to run. */
function namesInUse(checkout: Checkout): string[] {
  const files = checkout.files.paths.filter((path) => SHOWS_USAGE.test(path)).sort((a, b) => a.length - b.length);
  const texts = files
    .slice(0, MOST_FILES)
    .map((path) => textOf(checkout, path).replace(/(hub\.docker\.com\/r|docker\/pulls)\/|docker\.io\//g, "\nimage: "));
  return texts.flatMap((text) => [...text.matchAll(USAGE)].map(([, name = ""]) => name));
}

/** A whole name, outside Docker Hub, that the repository's files have for the image. */
function nameElsewhere(image: string, variable: string, checkout: Checkout): string | undefined {
  const whole = new RegExp(
    `(?<![\\w./-])[a-z\\d-]+(\\.[a-z\\d-]+)+(/[\\w.-]+)*/${RegExp.escape(image)}(?=[:\\s"'\`]|$)`,
    "g",
  );
  const files = checkout.files.paths
    .filter((path) => SHOWS_USAGE.test(path) || DEPLOYS.test(path))
    .slice(0, MOST_FILES * 3);
  const names = files
    .flatMap((path) => textOf(checkout, path).match(whole) ?? [])
    .filter((name) => !/^github\.com/.test(name));
  const hint = /quay|ghcr|docker/i.exec(variable)?.[0].toLowerCase() ?? "";
  return names.find((name) => name.startsWith(hint));
}

/** As the repository's own files have it, or else with its owner and its name. */
export function guessedName(name: string, checkout: Checkout, home: Home): string {
  if (!withoutSymbols(name).includes("secrets.")) return name;
  const owner = home.owner?.toLowerCase();
  const ownName = home.name.toLowerCase();
  const [host, namespace = "", image] = name.split("/");
  const wanted = image && !hasSymbol(image) ? image : ownName;
  const variableInNamespace = replaceSymbols(namespace, (_, variable) => variable);
  // A whole name has no host to see, so its variable has to tell.
  const registry = host === "docker.io" && !image ? /ghcr|quay/i.exec(variableInNamespace)?.[0] : undefined;
  if (registry && owner) return `${registry.toLowerCase()}.io/${owner}/${ownName}`;
  const isOnHub = host === "docker.io" && !/registry|host|server/i.test(variableInNamespace);
  const used = isOnHub
    ? checkout.remember("names in use", () => namesInUse(checkout)).find((each) => each.endsWith(`/${wanted}`))
    : undefined;
  if (used) return `docker.io/${hasSymbol(namespace) ? used : `${namespace}/${wanted}`}`;
  const isWholeRegistry = host === "docker.io" && !isOnHub && image && !hasSymbol(image);
  const last = name.split("/").at(-1) ?? "";
  const elsewhere = isWholeRegistry ? nameElsewhere(last, variableInNamespace, checkout) : undefined;
  if (elsewhere) return elsewhere;
  if (isOnHub && !image) return owner ? `docker.io/${owner}/${ownName}` : name;
  return replaceSymbols(name, (_, variable) => {
    if (/user|owner|org|namespace|login|hub_id/i.test(variable)) return owner;
    if (!image || !/image|repo/i.test(variable)) return undefined;
    if (hasSymbol(image)) return ownName;
    return isOnHub || host !== "docker.io" ? owner : undefined;
  });
}
