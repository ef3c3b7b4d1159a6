import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { Repo } from "../support/repo.ts";
import { execute, scriptCommand } from "../support/run.ts";
import { folderWith, ROOT, scratch } from "../support/scratch.ts";
import { commands, race, ratio } from "./measure.ts";

/** 200 pages of 8 kB in ten folders, no two alike. */
const pagesUnder = (prefix, count = 200) =>
  Array.from({ length: count }, (_, at) => [`${prefix}part-${at % 10}/${at}.html`, randomBytes(4096).toString("hex")]);
const source = (count) => folderWith({ "index.html": "", ...Object.fromEntries(pagesUnder("", count)) });

function siteOf(previews) {
  const remote = Repo.bare();
  const files = Array.from({ length: previews }, (_, at) => pagesUnder(`previews/pr-${1000 + at}/`)).flat();
  const edits = [["index.html", ""], ...files].map(
    ([path, text]) => `M 644 inline ${path}\ndata ${text.length}\n${text}\n`,
  );
  remote.run(["fast-import", "--quiet"], {
    input: `commit refs/heads/gh-pages\ncommitter T <t@example.com> 0 +0000\ndata 0\n${edits.join("")}`,
  });
  return remote;
}

const ours = (remote, folder, pr) =>
  scriptCommand("pages-preview", [
    "deploy",
    "--remote",
    remote.url,
    "--source",
    folder,
    ...(pr ? ["--pr", `${pr}`] : []),
  ]);

const peer = (remote, folder, pr) => [
  ...["node", join(ROOT, "node_modules/gh-pages/bin/gh-pages.js"), "--repo", remote.url, "--dist", folder],
  ...["--user", "T <t@example.com>", ...(pr ? ["--dest", `previews/pr-${pr}`] : ["--add"])],
];

const coldCache = () => ({
  cwd: folderWith({ "package.json": {} }),
  env: { CACHE_DIR: scratch(), SLIPWAY_RETRY_MS: "" },
});

async function landing(name, command, previews, target) {
  const remote = siteOf(0);
  const folders = Array.from({ length: previews + 1 }, () => source(1));
  const started = performance.now();
  await Promise.all(folders.map((folder, pr) => execute(command(remote, folder, pr), coldCache())));
  const value = remote.files("gh-pages").filter((path) => path.endsWith("0.html")).length;
  return {
    name,
    value,
    unit: `of ${previews + 1}`,
    detail: `${((performance.now() - started) / 1000).toFixed(1)} s`,
    ...target,
  };
}

export default async function () {
  const [large, small] = [siteOf(50), siteOf(5)];
  const into = (remote, command) => {
    const tip = remote.sha("gh-pages");
    return {
      prepare() {
        remote.git("update-ref", "refs/heads/gh-pages", tip);
        return commands([command(remote, source(), 1)], coldCache());
      },
    };
  };
  const times = await race(
    { large: into(large, ours), small: into(small, ours), peer: into(large, peer) },
    { rounds: 7, warmUp: 1 },
  );
  const images = folderWith(
    Object.fromEntries([
      ...pagesUnder("", 20),
      ...Array.from({ length: 50 }, (_, at) => [`images/${at}.jpg`, randomBytes(1e6)]),
    ]),
  );
  const withImages = (command) => ({ prepare: () => commands([command(siteOf(0), images, 1)], coldCache()) });
  const heavy = await race({ ours: withImages(ours), peer: withImages(peer) }, { rounds: 3, warmUp: 0 });
  return [
    ratio("gh-pages against Slipway, 50 images of 1 MB", heavy.peer, heavy.ours, { atLeast: 1.5 }),
    ratio("gh-pages against Slipway, 200 files into 50 previews", times.peer, times.large, { atLeast: 5 }),
    ratio("into 50 previews against into 5", times.large, times.small, { atMost: 1.5 }),
    await landing("simultaneous deploys that land", ours, 20, { atLeast: 21 }),
    await landing("the same, more of them", ours, 50, { atLeast: 51 }),
    await landing("the same with gh-pages", peer, 20),
  ];
}
