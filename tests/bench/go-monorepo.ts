// Nine Go services on one shared stage, with the machine's own toolchain as their base image.

import { cpSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { Catalog } from "../e2e/support/catalog.ts";
import { BUSYBOX } from "../e2e/support/engine.ts";
import { mustExecute, scriptCommand } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { commands, race, ratio } from "./measure.ts";

const SERVICES = Array.from({ length: 9 }, (_, at) => `service${at}`);

const TOOLCHAIN = `FROM scratch
COPY --chmod=755 busybox /bin/sh
COPY go /usr/local/go
WORKDIR /tmp
ENV PATH=/usr/local/go/bin GOCACHE=/cache GOPATH=/go GOTOOLCHAIN=local CGO_ENABLED=0`;

/** The shared stage compiles the library, and with it net/http. */
const dockerfile = (toolchain, copy) => `FROM ${toolchain} AS shared
WORKDIR /src
COPY go.mod ./
COPY pkg pkg
RUN go build ./pkg/...

FROM shared AS build
ARG SERVICE
${copy}
RUN go build -o /out/service ./cmd/$SERVICE

FROM scratch
COPY --from=build /out/service /service`;

const LIBRARY = `package server

import (
	"encoding/json"
	"net/http"
)

func Serve(answer any) error {
	return http.ListenAndServe(":8080", http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		json.NewEncoder(w).Encode(answer)
	}))
}
`;

const edited = (service) => [
  `cmd/${service}/main.go`,
  `package main\n\nimport "example.com/shop/pkg/server"\n\nfunc main() { panic(server.Serve("${crypto.randomUUID()}")) }\n`,
];

async function pushToolchain(engine) {
  const context = folderWith({ ...BUSYBOX, Dockerfile: TOOLCHAIN });
  const root = realpathSync(await mustExecute(["go", "env", "GOROOT"]));
  const isNeeded = (path) => !/^\/(api|doc|test|src\/cmd)$|\/testdata$|_test\.go$/.test(path.slice(root.length));
  cpSync(root, join(context, "go"), { recursive: true, dereference: true, filter: isNeeded });
  const name = `${engine.registry}/golang:1`;
  await engine.docker("buildx", "build", "--push", "--provenance=false", `--tag=${name}`, context);
  return name;
}

function bakeFile(place) {
  const targets = SERVICES.map((service) => {
    const cache = `type=registry,ref=${place}/${service}:cache`;
    const settings = { tags: [`${place}/${service}:main`], "cache-from": [cache], "cache-to": [`${cache},mode=max`] };
    return [service, { args: { SERVICE: service }, ...settings }];
  });
  return { group: { default: { targets: SERVICES } }, target: Object.fromEntries(targets) };
}

/** Each tool has a repository of its own, so that neither builds on the other's changes. */
function contestant(engine, toolchain, copy, commandFor) {
  const images = SERVICES.map((name) => [
    name,
    { context: ".", build_args: `SERVICE=${name}`, go_packages: [`./cmd/${name}`] },
  ]);
  const { repo, registry } = new Catalog(engine, Object.fromEntries(images), {
    ...Object.fromEntries(SERVICES.map(edited)),
    "go.mod": "module example.com/shop\n\ngo 1.22\n",
    "pkg/server/server.go": LIBRARY,
    Dockerfile: dockerfile(toolchain, copy),
    ".dockerignore": ".git",
  });
  repo.commit({ "docker-bake.json": bakeFile(registry) });
  let commits = 0;
  return ({ every, isEmptied }) => ({
    async prepare() {
      commits++;
      repo.commit(Object.fromEntries(SERVICES.filter((_, at) => (at + commits) % every === 0).map(edited)));
      if (isEmptied) await engine.docker("buildx", "prune", "--all", "--force");
      return commands([commandFor(registry)], { cwd: repo, env: engine.env });
    },
  });
}

const OURS = (registry) =>
  scriptCommand("images", ["build", "--all", "--reuse", "--platforms=amd64", `--registry=${registry}`]);
const BAKE = () => ["docker", "buildx", "bake", "--push", "--provenance=false"];

export async function measureGoMonorepo(engine) {
  const toolchain = await pushToolchain(engine);
  function racesWith(copy) {
    const ours = contestant(engine, toolchain, copy, OURS);
    const theirs = contestant(engine, toolchain, copy, BAKE);
    return (history) => race({ ours: ours(history), theirs: theirs(history) }, { rounds: 5, warmUp: 1 });
  }
  const copyingAll = racesWith("COPY . .");
  const third = await copyingAll({ every: 3, isEmptied: true });
  const all = await copyingAll({ every: 1, isEmptied: false });
  const exact = await racesWith("COPY cmd/$SERVICE cmd/$SERVICE")({ every: 3, isEmptied: true });
  return [
    ratio("9 Go services, a third changed, emptied builder: as fast as bake", third.theirs, third.ours, {
      atLeast: 1.5,
    }),
    ratio("all changed, warm builder: bake's time", all.ours, all.theirs, { atMost: 1.05 }),
    ratio("a third changed, where each copies only its own folder: as fast", exact.theirs, exact.ours, {}),
  ];
}
