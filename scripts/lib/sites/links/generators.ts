// What a generator's untouched output names and does not have. Its user cannot repair that, and no reader misses it.
import { posix } from "node:path";
import type { Reference } from "./css.ts";
import type { Verdict } from "./internal.ts";
import type { Site } from "./site.ts";

export function isGeneratorsOwn(site: Site, path: string, { url, kind }: Reference, { file }: Verdict): boolean {
  const generator = site.pages.get(path)?.generator ?? "";
  // It names the script that would list a trait's implementors, and an index of all crates, whether there are any or not.
  if (generator === "rustdoc")
    return kind === "script"
      ? /\b(trait\.impl|type\.impl|implementors)\//.test(url)
      : /^(help|settings)\.html \.\/index\.html$/.test(`${posix.basename(path)} ${url}`);
  // Some of its headings link to anchors that they do not carry, and it draws its diagram only where Graphviz is.
  if (generator === "phpDocumentor")
    return (file === path && !path.includes("guides/")) || url === "graphs/classes.svg";
  // PhpMetrics looks for this font in the wrong folder.
  return path.endsWith("css/material-icons.css") && url === "fonts/material-icons.ttf";
}
