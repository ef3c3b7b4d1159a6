// BuildKit is the judge: with the clock stopped, an image's digest covers its file system and its config.
import { expect, test } from "bun:test";
import { chmodSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "../support/random.ts";
import { folderWith, scratch } from "../support/scratch.ts";
import { Catalog, dataIn } from "./support/catalog.ts";
import { useEngine } from "./support/engine.ts";

const engine = useEngine();

const CHOICES = {
  content: ["one", "two"],
  mode: [0o644, 0o755],
  name: ["x", "y"],
  link: ["x", "y"],
  argument: ["1", "2"],
  undeclared: ["1", "2"],
  target: ["small", "large"],
  ignored: ["", "src/notes", "src/*\n!src/link"],
  notes: ["one", "two"],
  extra: ["one", "two"],
  base: ["one", "two"],
  label: ["one", "two"],
  suite: ["true", "false"],
  isCommitted: [true, false],
};
const NEVER_MATTER = ["undeclared", "suite", "isCommitted"];

const dockerfile = (base, label) => `FROM ${base} AS small
ARG USED
ENV USED=$USED
LABEL label=${label}
COPY src /src
FROM small AS large
COPY extra /`;

async function arrange(catalog, base, state) {
  const source = join(catalog.repo.folder, "a/src");
  rmSync(source, { recursive: true, force: true });
  const entry = {
    target: state.target,
    build_args: `USED=${state.argument}\nOTHER=${state.undeclared}`,
    tests: ["it"],
  };
  catalog.repo.write({
    ...catalog.config({ a: entry }),
    "a/Dockerfile": dockerfile(base, state.label),
    "a/.dockerignore": state.ignored,
    [`a/src/${state.name}`]: state.content,
    "a/src/notes": state.notes,
    "a/extra": state.extra,
    "a/tests/it/run.sh": `#!/bin/sh\n${state.suite}`,
  });
  chmodSync(join(source, state.name), state.mode);
  symlinkSync(state.link, join(source, "link"));
  if (state.isCommitted) catalog.repo.commit({ README: crypto.randomUUID() });
  await engine.docker("buildx", "imagetools", "create", `--tag=${base}`, `${base}-${state.base}`);
}

async function digestOf({ repo }, { target, argument, undeclared }) {
  const layout = scratch();
  const values = ["SOURCE_DATE_EPOCH=0", `USED=${argument}`, `OTHER=${undeclared}`].map(
    (each) => `--build-arg=${each}`,
  );
  const output = `--output=type=oci,dest=${layout},tar=false,rewrite-timestamp=true`;
  await engine.docker(
    "buildx",
    "build",
    "--provenance=false",
    `--target=${target}`,
    ...values,
    output,
    `${repo.folder}/a`,
  );
  return (await Bun.file(`${layout}/index.json`).json()).manifests[0].digest;
}

test.each([1, 2])("equal keys give equal images, whatever is changed (seed %d)", async (seed) => {
  const random = seeded(seed);
  const catalog = new Catalog(engine, {}, {});
  const base = `${catalog.registry}/outside:v1`;
  for (const text of CHOICES.base)
    await engine.docker("buildx", "build", "--push", `--tag=${base}-${text}`, `${folderWith(dataIn("a", text))}/a`);

  const digests = new Map();
  async function keyIn(state) {
    await arrange(catalog, base, state);
    const key = JSON.parse((await catalog.run(["keys"])).outputs.keys_json).a;
    const digest = await digestOf(catalog, state);
    expect([key, digest], JSON.stringify(state)).toEqual([expect.any(String), digests.getOrInsert(key, digest)]);
    return key;
  }
  for (let round = 0; round < 2; round++) {
    const state = Object.fromEntries(Object.entries(CHOICES).map(([name, values]) => [name, random.pick(values)]));
    const key = await keyIn(state);
    // One at a time, since a second change would hide that the first was missed.
    for (const [name, values] of Object.entries(CHOICES)) {
      const changed = await keyIn({ ...state, [name]: random.pick(values.filter((value) => value !== state[name])) });
      if (NEVER_MATTER.includes(name)) expect(changed, name).toBe(key);
    }
  }
  expect(new Set(digests.values()).size).toBeGreaterThan(10);
});
