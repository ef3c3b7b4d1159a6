import { newTextFile } from "../../scripts/lib/core/files/text-file.ts";
import { parseCatalog } from "../../scripts/lib/images/plan/catalog.ts";
import { resolveImages } from "../../scripts/lib/images/specs/resolve.ts";
import { NO_SETTINGS } from "../../scripts/lib/images/specs/settings.ts";
import { asPullRequest, asPushTo, asRelease } from "../../scripts/lib/images/specs/trigger.ts";

export const COMMIT = "c0ffee1".padEnd(40, "0");

export const MAIN = asPushTo("main", {
  commit: COMMIT,
  commitDate: new Date("2026-03-01T10:00:00Z"),
  now: new Date("2026-03-02T23:30:00Z"),
  shortLength: 7,
  defaultBranch: "main",
  describe: "v1.0.0-3-gc0ffee1",
  runNumber: "41",
  repository: "Acme/shop",
  serverUrl: "https://github.com",
  about: { description: "A shop", licence: "MIT" },
  scope: "",
});
export const branch = (name) => asPushTo(name, MAIN);
export const release = (tag) => ({ ...asRelease(tag, MAIN), describe: tag });
export const PULL = asPullRequest(7, MAIN);
export const QUEUE = { ...branch("gh-readonly-queue/main/pr-7"), event: "merge_group", baseBranch: "main" };

export async function resolveFile(file, trigger = MAIN, settings = {}) {
  const catalog = await parseCatalog(newTextFile("images.json", JSON.stringify(file, null, 2)));
  return resolveImages(catalog, trigger, { ...NO_SETTINGS, ...settings });
}

/** The spec of the one image `api`, in format 2. */
export async function specOf(fields, trigger, settings) {
  return (await resolveFile({ slipway: 2, images: { api: fields } }, trigger, settings)).specs[0];
}

/** `stored` has each body by its path. */
export function registryInMemory() {
  const stored = new Map();
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      const { pathname } = new URL(request.url);
      if (request.method === "PUT") stored.set(pathname, await request.bytes());
      const manifests = pathname.replace(/tags\/list$/, "manifests/");
      const names = [...stored.keys()]
        .filter((path) => path.startsWith(manifests))
        .map((path) => path.slice(manifests.length));
      if (manifests !== pathname) return Response.json({ tags: names.filter((name) => !name.includes(":")) });
      return new Response(stored.get(pathname), { status: stored.has(pathname) ? 200 : 404 });
    },
  });
  return { server, stored };
}
