// The builder is the judge: what is published with reuse has to be what a plain build without any cache gives.
import { expect, test } from "bun:test";
import { chmodSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "../support/random.ts";
import { Repo } from "../support/repo.ts";
import { mustExecute } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { Catalog, dataIn } from "./support/catalog.ts";
import { useEngine } from "./support/engine.ts";
import { contentOf } from "./support/image-content.ts";

const engine = useEngine();

const EITHER = ["one", "two"];
const NEVER_MATTER = ["undeclared", "isCommitted"];

/** What a Dockerfile's build may read, however it is started. */
const OF_A_DOCKERFILE = {
  content: EITHER,
  mode: [0o644, 0o755, 0o600],
  folderMode: [0o755, 0o700],
  hasEmptyFolder: [true, false],
  name: ["x", "y"],
  link: ["x", "y"],
  argument: ["1", "2"],
  undeclared: ["1", "2"],
  target: ["small", "large"],
  stageName: ["first", "outside"],
  ignored: ["", "src/notes", "src/deep/*"],
  notes: EITHER,
  base: EITHER,
  named: EITHER,
  ignoredInNamed: ["", "notes"],
  inSubmodule: EITHER,
  attributes: ["", "lines eol=crlf", "lines filter=loud"],
  isCommitted: [true, false],
};

const dockerfile = ({ stageName }) => `FROM outside AS ${stageName}
COPY src /src
FROM ${stageName} AS small
ARG USED
ENV USED=$USED
COPY --from=named . /named
COPY sub/made /made
FROM small AS large
LABEL size=large`;

function arrangeFiles({ repo }, state) {
  const source = join(repo.folder, "a/src");
  rmSync(source, { recursive: true, force: true });
  repo.write({
    "a/Dockerfile": dockerfile(state),
    "a/.dockerignore": state.ignored,
    "a/.gitattributes": state.attributes,
    [`a/src/${state.name}`]: state.content,
    "a/src/notes": state.notes,
    "a/src/deep/lines": "a line\n",
    "a/sub/made": state.inSubmodule,
    "named/file": state.named,
    "named/notes": "",
    "named/.dockerignore": `.dockerignore\n${state.ignoredInNamed}`,
  });
  symlinkSync(state.link, join(source, "link"));
  if (state.isCommitted) repo.commit({ README: crypto.randomUUID() });
  // As a fresh checkout has it, with the attributes applied.
  rmSync(join(source, "deep/lines"));
  repo.git("checkout", "a/src/deep/lines");
  if (state.hasEmptyFolder) mkdirSync(join(source, "empty"));
  chmodSync(join(source, state.name), state.mode);
  chmodSync(source, state.folderMode);
}

function newRepository() {
  const catalog = new Catalog(engine, {}, { "a/src/deep/lines": "a line\n" });
  const { repo } = catalog;
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", Repo.create({ ".gitignore": "made" }).url, "a/sub");
  repo.git("config", "filter.loud.smudge", "tr a-z A-Z");
  repo.git("config", "filter.loud.clean", "tr A-Z a-z");
  return catalog;
}

const inRepository = (catalog, command, env) =>
  mustExecute(command, { cwd: catalog.repo, env: { ...engine.env, ...env } });
const PLAIN = ["--no-cache", "--provenance=false", "--push"];

/** BuildKit lets a context take the place of a stage of its name, so the image is told by a name that has none. */
const withOutside = (catalog, state, base) =>
  catalog.repo.write({ "a/Dockerfile": dockerfile(state).replace("FROM outside", `FROM ${base}`) });

const BUILD = {
  choices: OF_A_DOCKERFILE,
  arrange(catalog, state, base) {
    // As an image of this repository, `outside` is redirected by its bare name.
    catalog.repo.write({
      ...catalog.config({
        outside: {},
        a: {
          depends_on: ["outside"],
          target: state.target,
          build_args: `USED=${state.argument}\nOTHER=${state.undeclared}`,
          build_contexts: "named=named",
        },
      }),
      "outside/Dockerfile": `FROM ${base}`,
    });
    arrangeFiles(catalog, state);
  },
  buildPlainly(catalog, state, base, name) {
    withOutside(catalog, state, base);
    const flags = [`--target=${state.target}`, `--build-arg=USED=${state.argument}`, "--build-context=named=named"];
    return inRepository(catalog, ["docker", "buildx", "build", ...PLAIN, ...flags, `--tag=${name}`, "a"]);
  },
};

const BAKE = {
  choices: {
    ...Object.fromEntries(
      ["content", "argument", "target", "base", "named"].map((name) => [name, OF_A_DOCKERFILE[name]]),
    ),
    otherBase: EITHER,
    helperLabel: EITHER,
    helperIsBase: [true, false],
  },
  arrange(catalog, state, base) {
    // Both targets call their base `outside`, and the one that the helper means has the name of a third.
    const targets = {
      helper: {
        context: "helper",
        contexts: { outside: `docker-image://${base}-${state.otherBase}` },
        args: { TEXT: state.helperLabel },
      },
      app: {
        context: "a",
        target: state.target,
        args: { USED: state.argument },
        contexts: {
          outside: state.helperIsBase ? "target:helper" : `docker-image://${base}`,
          [`${base}-${state.otherBase}`]: "target:helper",
          named: "named",
        },
      },
    };
    catalog.repo.write({
      ...catalog.config({ a: { mode: "bake", context: ".", target: "app" } }),
      "docker-bake.json": { target: targets },
      "helper/Dockerfile": "FROM outside\nARG TEXT\nWORKDIR /helper/$TEXT",
    });
    const usual = Object.fromEntries(Object.entries(OF_A_DOCKERFILE).map(([name, [first]]) => [name, first]));
    arrangeFiles(catalog, { ...usual, ...state });
    const taking = `COPY --from=${base}-${state.otherBase} / /from-helper\nFROM small`;
    catalog.repo.write({ "a/Dockerfile": dockerfile(usual).replace("FROM small", taking) });
  },
  buildPlainly: (catalog, _state, _base, name) =>
    inRepository(catalog, ["docker", "buildx", "bake", ...PLAIN, `--set=app.tags=${name}`, "app"]),
};

const KO = {
  choices: {
    text: EITHER,
    data: EITHER,
    flag: EITHER,
    base: EITHER,
    config: [".ko.yaml", ".ko.yml"],
    level: ["v1", "v2"],
  },
  env: (state) => ({ GOAMD64: state.level, GOFLAGS: "-buildvcs=false" }),
  arrange(catalog, state, base) {
    for (const name of KO.choices.config) rmSync(join(catalog.repo.folder, name), { force: true });
    catalog.repo.commit({
      ...catalog.config({ a: { mode: "ko", ko_importpath: "./cmd" } }),
      "go.mod": "module example.com/m\ngo 1.22\n",
      "cmd/main.go": `package main\nvar flag string\nfunc main() { print("${state.text}", flag) }\n`,
      "cmd/kodata/data": state.data,
      [state.config]: { defaultBaseImage: base, defaultLdflags: [`-X main.flag=${state.flag}`] },
    });
  },
  buildPlainly: (catalog, state, _base, name) =>
    inRepository(catalog, ["ko", "build", "--bare", "--sbom=none", "./cmd"], {
      ...KO.env(state),
      KO_DOCKER_REPO: name,
    }),
};

const GO_PACKAGES = {
  choices: {
    readme: EITHER,
    other: EITHER,
    last: ["", "FROM scratch\nCOPY --from=build /src /", "FROM scratch\nCOPY --from=build /src/cmd/a /"],
  },
  rounds: 2,
  arrange: (catalog, state) =>
    catalog.repo.commit({
      ...catalog.config({ a: { context: "go", go_packages: ["./cmd/a"] } }),
      "go/Dockerfile": `FROM scratch AS build\nWORKDIR /src\nCOPY . .\n${state.last}`,
      "go/go.mod": "module m\n",
      "go/cmd/a/main.go": "package main\n",
      "go/cmd/b/main.go": `package main // ${state.other}\n`,
      "go/README.md": state.readme,
    }),
  buildPlainly: (catalog, _state, _base, name) =>
    inRepository(catalog, ["docker", "buildx", "build", ...PLAIN, `--tag=${name}`, "go"]),
};

test.each([
  ["build", 1, BUILD],
  ["build", 2, BUILD],
  ["bake", 3, BAKE],
  ["ko", 4, KO],
  ["go_packages", 5, GO_PACKAGES],
])("%s publishes what a plain build gives, whatever is changed (seed %d)", async (_, seed, tool) => {
  const random = seeded(seed);
  const catalog = newRepository();
  const base = `${catalog.registry}/elsewhere:v1`;
  for (const text of EITHER)
    await engine.docker("buildx", "build", "--push", `--tag=${base}-${text}`, `${folderWith(dataIn("a", text))}/a`);

  const seen = new Set();
  async function statusIn(state) {
    tool.arrange(catalog, state, base);
    await engine.docker("buildx", "imagetools", "create", `--tag=${base}`, `${base}-${state.base ?? "one"}`);
    const { images, stderr } = await catalog.build([], { env: tool.env?.(state) });
    expect(images?.a.status, stderr).toMatch(/built|reused/);
    await tool.buildPlainly(catalog, state, base, `${catalog.registry}/plain`);
    const plain = await contentOf(`${catalog.registry}/plain`, "latest");
    expect(await catalog.content("a", "main"), JSON.stringify(state)).toEqual(plain);
    seen.add(JSON.stringify(plain));
    return images.a.status;
  }
  const choices = Object.entries(tool.choices);
  for (let round = 0; round < (tool.rounds ?? 1); round++) {
    const state = Object.fromEntries(choices.map(([name, values]) => [name, random.pick(values)]));
    await statusIn(state);
    // One at a time, since a second change would hide that the first was missed.
    for (const [name, values] of choices) {
      for (const value of values.filter((each) => each !== state[name])) {
        const status = await statusIn({ ...state, [name]: value });
        if (NEVER_MATTER.includes(name)) expect(status, name).toBe("reused");
      }
    }
  }
  expect(seen.size).toBeGreaterThan(choices.length / 2);
});
