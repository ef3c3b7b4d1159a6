import { Catalog } from "../e2e/support/catalog.ts";
import { BUSYBOX, FROM_BUSYBOX, newEngine } from "../e2e/support/engine.ts";
import { scriptCommand } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { measureGoMonorepo } from "./go-monorepo.ts";
import { commands, race, ratio } from "./measure.ts";

const NAMES = Array.from({ length: 20 }, (_, at) => `service-${at}`);

/** 5 MB stand for the dependencies, and a checksum of them for the compiler. */
const dockerfile = (base) => `FROM ${base}
SHELL ["/bin/busybox", "sh", "-c"]
COPY lock /
RUN busybox head -c 5000000 /dev/urandom > /dependencies
COPY source /
RUN busybox sha256sum /dependencies /source > /program`;

function bakeFile(registry) {
  const targets = NAMES.map((name) => {
    const cache = `type=registry,ref=${registry}/baked/${name}:cache`;
    const settings = {
      tags: [`${registry}/baked/${name}:main`],
      "cache-from": [cache],
      "cache-to": [`${cache},mode=max`],
    };
    return [name, { context: name, ...settings }];
  });
  return { group: { default: { targets: NAMES } }, target: Object.fromEntries(targets) };
}

async function measure(engine) {
  const base = `${engine.registry}/base:1`;
  await engine.docker(
    "buildx",
    "build",
    "--push",
    `--tag=${base}`,
    folderWith({ ...BUSYBOX, Dockerfile: FROM_BUSYBOX }),
  );
  const files = NAMES.flatMap((name) =>
    Object.entries({ Dockerfile: dockerfile(base), lock: name, source: name }).map(([file, text]) => [
      `${name}/${file}`,
      text,
    ]),
  );
  const { repo, registry } = new Catalog(engine, Object.fromEntries(NAMES.map((name) => [name, {}])), {
    ...Object.fromEntries(files),
    "docker-bake.json": bakeFile(engine.registry),
  });
  const ours = scriptCommand("images", ["build", "--all", "--reuse", "--platforms=amd64", `--registry=${registry}`]);
  const theirs = ["docker", "buildx", "bake", "--push", "--provenance=false"];
  const afterChanging = (path, command) => ({
    async prepare() {
      repo.commit({ [path]: crypto.randomUUID() });
      await engine.docker("buildx", "prune", "--all", "--force");
      return commands([command], { cwd: repo, env: engine.env });
    },
  });
  const rounds = { rounds: 5, warmUp: 1 };
  const nothing = await race({ ours: afterChanging("README", ours), theirs: afterChanging("README", theirs) }, rounds);
  const source = `${NAMES[0]}/source`;
  const one = await race({ ours: afterChanging(source, ours), theirs: afterChanging(source, theirs) }, rounds);
  return [
    ratio("20 images, none changed: as fast as bake", nothing.theirs, nothing.ours, { atLeast: 10 }),
    ratio("one changed", one.theirs, one.ours, { atLeast: 3 }),
  ];
}

export default async function () {
  const engine = newEngine();
  try {
    await engine.start();
    return [...(await measure(engine)), ...(await measureGoMonorepo(engine))];
  } finally {
    await engine.stop();
  }
}
