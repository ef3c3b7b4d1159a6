import { log } from "../../core/messages/log.ts";
import { connect, type GitHub } from "../../hosts/github/client.ts";
import { pagesSite } from "../../hosts/github/pages.ts";
import { folderOf, type Place } from "./place.ts";

export const enablePages = (branch: string): string =>
  `Under Settings > Pages, choose "Deploy from a branch", then ${branch} and / (root).`;

/** A file's address. A folder's index is reached by the folder's name. */
export function pageUrl(site: string, path: string): string {
  const steps = path.replace(/(^|\/)index\.html$/, "$1").split("/");
  return (
    site.replace(/\/*$/, "/") +
    steps.map((step) => encodeURIComponent(step).replaceAll("(", "%28").replaceAll(")", "%29")).join("/")
  );
}

/** Pages cannot be turned on before its branch exists, so the first build has to go by the usual address. */
export async function siteUrl(github: GitHub): Promise<string> {
  const site = await pagesSite(github);
  if (site) return site.url;
  const host = `${github.repo.owner.toLowerCase()}.github.io`;
  const usual = `https://${host}/${github.repo.repo.toLowerCase() === host ? "" : `${github.repo.repo}/`}`;
  log.warning(`GitHub Pages is not turned on for ${github.slug}, so its address is taken to be ${usual}.`);
  return usual;
}

export async function address({ url: given, ...place }: Place & { url?: string }) {
  const site = pageUrl(given ?? (await siteUrl(await connect("look up the site's address"))), "");
  const url = pageUrl(site, folderOf(place));
  return { outputs: { url, "site-url": site, "base-path": new URL(url).pathname }, report: url };
}
