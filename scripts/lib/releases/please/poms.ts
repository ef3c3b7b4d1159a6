import { pomAt, setTexts, stampProperties } from "../stamp/maven.ts";
import type { Target } from "./target.ts";

/** Its own version, or else its parent's. One that is made of properties stays, and those are set. */
export function stampPom({ drafts, version }: Pick<Target, "drafts" | "version">, path: string): boolean {
  const pom = pomAt(drafts, path);
  const typed = pom.coordinate("version");
  if (typed?.includes("${")) return stampProperties(drafts, [path], typed, version);
  const place = pom.own("version") === undefined ? "parent/version" : "version";
  return setTexts(drafts, path, (fresh) => fresh.at(place).map((element) => [element, version]));
}
