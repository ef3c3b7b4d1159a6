import type { Reference } from "./css.ts";
import { isGeneratorsOwn } from "./generators.ts";
import type { Page } from "./html.ts";
import { judge, type Verdict } from "./internal.ts";
import type { Site } from "./site.ts";

export type Finding = Reference & Verdict & { path: string };

/** Pages serves 404.html only from the branch's root, and at any depth, so its links have to start at the host's root. */
function isBeyondJudging(site: Site, path: string, { url }: Reference): boolean {
  return path === "404.html" && (!site.isRoot || (!site.main && url.startsWith("/")));
}

/** Every address in the pages, and in the stylesheets that they load. */
export function findingsOf(site: Site, isIgnored: (url: string) => boolean): Finding[] {
  const findings: Finding[] = [];
  const reached = new Map<string, Page>(site.pages);
  for (const [path, page] of reached) {
    for (const reference of page.references) {
      if (isIgnored(reference.url) || isBeyondJudging(site, path, reference)) continue;
      const verdict = judge(site, path, reference);
      const stylesheet = verdict.file && reference.kind !== "link" && site.stylesheets.get(verdict.file);
      if (verdict.file && stylesheet) reached.set(verdict.file, stylesheet);
      const isHarmless =
        verdict.broken &&
        (reference.alternatives?.some((url) => !judge(site, path, { ...reference, url }).broken) ||
          isGeneratorsOwn(site, path, reference, verdict));
      findings.push({
        ...reference,
        path,
        ...(isHarmless ? {} : verdict),
        ...(path === "404.html" && { rootAbsolute: false }),
      });
    }
  }
  return findings;
}
