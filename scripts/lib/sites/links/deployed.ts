import { readBlobs } from "../../hosts/git/tree.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { folderOf } from "../pages/place.ts";
import { mainSiteFiles } from "../pages/replacement.ts";
import { findingsOf } from "./findings.ts";
import { hasLinks, siteOf } from "./site.ts";

export interface Deployed {
  branch: string;
  remote?: string;
  url?: string;
  destination?: string;
}

/** Where the main site, as it is deployed now, links to in vain. */
export async function brokenOnMainSite({ branch, remote, url, destination }: Deployed): Promise<Set<string>> {
  const bench = await Workbench.open(remote);
  const tip = await bench.fetch(`refs/heads/${branch}`, "tip");
  const entries = tip ? await mainSiteFiles(bench, tip, folderOf({ destination })) : [];
  const blobs = await readBlobs(
    bench,
    entries.filter(({ path }) => hasLinks(path)).map(({ id }) => id),
  );
  const site = siteOf(
    entries.map(({ path, id }) => ({ path, read: () => blobs.get(id) as Buffer })),
    { url, destination },
  );
  return new Set(findingsOf(site, () => false).flatMap(({ broken, targets = [] }) => (broken ? targets : [])));
}
