import { join } from "node:path";
import { CONFIG, plan } from "../plan/support.ts";
import { Repo } from "../support/repo.ts";
import { scriptCommand } from "../support/run.ts";
import { folderWith, ROOT, scratch } from "../support/scratch.ts";
import { commands, race, ratio } from "./measure.ts";

const RANGE = ["--base", "main", "--head", "HEAD"];
const PLAN = scriptCommand("plan", RANGE);

/** `each` files for each image, all of them changed. */
async function changedMonorepo(size, pathsOf, each = 10) {
  const names = Array.from({ length: size }, (_, at) => `service-${at}`);
  const files = (text) =>
    Object.fromEntries(
      names.flatMap((name) => Array.from({ length: each }, (_, at) => [`services/${name}/src/${at}.go`, text + name])),
    );
  const images = Object.fromEntries(names.map((name) => [name, { context: `services/${name}`, paths: pathsOf(name) }]));
  const dockerfile = (name) =>
    `FROM scratch AS build\nARG NAME=${name}\nCOPY src /src\nRUN go build -o /$NAME\nFROM scratch\nCOPY --from=build /${name} /`;
  const dockerfiles = Object.fromEntries(names.map((name) => [`services/${name}/Dockerfile`, dockerfile(name)]));
  const repo = Repo.create();
  repo.git("config", "gc.auto", "0");
  repo.commit({
    [CONFIG]: { shared_paths: ["go.mod"], images },
    "go.mod": "",
    "README.md": "",
    ...dockerfiles,
    ...files("old"),
  });
  repo.branch("feature").commit(files("new"));
  repo.git("repack", "-adq");
  if ((await plan(repo, RANGE)).names.length !== size) throw new Error("The plan is wrong, so its time means nothing.");
  return repo;
}

/** 200 more commits on main, each of a few services. */
function withHistory(repo, size) {
  repo.git("checkout", "-q", "main");
  for (let at = 0; at < 200; at++) {
    const services = [at, at * 7, at * 13].map((each) => `services/service-${each % size}`);
    repo.commit(Object.fromEntries(services.map((folder) => [`${folder}/src/${at % 10}.go`, `${at}`])));
  }
  repo.git("repack", "-adq");
  return repo;
}

export default async function () {
  const folders = (name) => [`services/${name}/**`];
  const globs = (name) => [`**/${name}/**/*.{go,mod}`, "!**/*.md"];
  const [small, large] = [await changedMonorepo(200, folders), await changedMonorepo(2000, folders)];
  const [smallGlobs, largeGlobs] = [await changedMonorepo(200, globs), await changedMonorepo(2000, globs)];
  const empty = join(folderWith({ "empty.ts": "" }), "empty.ts");
  const launcher = (env) => commands([[join(ROOT, "scripts/run.sh"), "plan", ...RANGE]], { cwd: small, env });

  const times = await race({
    floor: commands(
      [
        [process.execPath, empty],
        ["git", "diff", "--name-only", "main", "HEAD"],
      ],
      { cwd: small },
    ),
    small: commands([PLAN], { cwd: small }),
    large: commands([PLAN], { cwd: large }),
    smallGlobs: commands([PLAN], { cwd: smallGlobs }),
    largeGlobs: commands([PLAN], { cwd: largeGlobs }),
    inferred: commands([PLAN], { cwd: await changedMonorepo(200, () => undefined) }),
    launched: launcher({ SLIPWAY_CACHE_DIR: process.env.SLIPWAY_CACHE_DIR }),
  });
  const wide = await changedMonorepo(200, () => undefined, 100);
  const keyed = await race({
    plan: commands([PLAN], { cwd: wide }),
    keys: commands([scriptCommand("images", ["keys"])], { cwd: wide }),
  });
  const replayed = withHistory(await changedMonorepo(20, () => undefined), 20);
  const saved = await race({
    plan: commands([scriptCommand("plan", ["--base", "HEAD~", "--head", "HEAD"])], { cwd: replayed }),
    savings: commands([scriptCommand("images", ["savings"])], { cwd: replayed }),
  });
  const archive = `bun-linux-${process.arch === "arm64" ? "aarch64" : "x64"}`;
  const url = `${process.env.SLIPWAY_NPM_REGISTRY ?? "https://registry.npmjs.org"}/@oven/${archive}/-/${archive}-${Bun.version}.tgz`;
  const first = await race(
    {
      floor: {
        prepare: () =>
          commands([["bash", "-c", 'set -o pipefail; curl -fsSL "$0" | tar xz', url]], {
            cwd: scratch(),
            env: process.env,
          }),
      },
      cold: { prepare: () => launcher({ ...process.env, SLIPWAY_CACHE_DIR: scratch() }) },
    },
    { rounds: 5, warmUp: 1 },
  );

  return [
    ratio("200 images, 2,000 files, against the floor", times.small, times.floor, { atMost: 6 }),
    ratio("the same with a glob and a negation each", times.smallGlobs, times.floor),
    {
      name: "peak memory",
      value: Math.max(times.small.megabytes, times.smallGlobs.megabytes),
      unit: "MB",
      atMost: 150,
    },
    ratio("ten times the images and files", times.large, times.small, { atMost: 10 }),
    ratio("the same with globs", times.largeGlobs, times.smallGlobs, { atMost: 10 }),
    ratio("200 inferred images against 200 declared", times.inferred, times.small, { atMost: 2 }),
    ratio("the keys of 200 images over 20,000 files, against plan", keyed.keys, keyed.plan, { atMost: 2 }),
    ratio("the savings of 200 commits and 20 images, against one plan", saved.savings, saved.plan, { atMost: 10 }),
    ratio("through a warm launcher", times.launched, times.small, { atMost: 1.6 }),
    ratio("through a cold one, against curl | tar of Bun", first.cold, first.floor, { atMost: 1.4 }),
  ];
}
