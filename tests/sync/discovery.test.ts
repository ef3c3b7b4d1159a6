import { expect, test } from "bun:test";
import { CARGO, DOTNET, GO_FOLDERS } from "../plan/monorepos.ts";
import { initialize, sync } from "./support.ts";

const PLAIN = "FROM alpine\nRUN true\n";
const STAGED = "FROM alpine AS dev\nFROM alpine AS slim\nARG MODE\nFROM alpine AS prod\nARG MODE\n";
const expression = (text) => `$\u007b{ ${text} }}`;
const variable = (text) => `$\u007b${text}}`;
const workflow = (job) => ({ ".github/workflows/build.yml": { on: "push", jobs: { build: job } } });
const at = (context, dockerfile = "Dockerfile", more = {}) => ({ context, dockerfile, ...more });

/** Each: the files, the images file that they give, and a line that init prints. */
const CASES = {
  "Compose, with its .env": [
    {
      ".env": `DIR=services\nFILE=${variable("DIR")}/Api\nMODE=fast\n`,
      "compose.yaml": {
        services: {
          api: { build: { dockerfile: "$FILE", target: "slim", args: ["MODE", "UNDECLARED=1"] } },
          web: {
            image: "ghcr.io/acme/site:1",
            build: { context: "web", additional_contexts: { shared: "./services" } },
          },
          db: { image: "postgres" },
        },
      },
      "services/Api": STAGED,
      "web/Dockerfile": "FROM alpine\nCOPY --from=shared Api /",
    },
    {
      api: at(".", "services/Api", { target: "slim", build_args: "MODE=fast" }),
      site: at("web", "Dockerfile", { build_contexts: "shared=services" }),
    },
    /api +compose.yaml, service api/,
  ],
  "a Compose target for development": [
    { "compose.yaml": { services: { api: { build: { context: "api", target: "dev" } } } }, "api/Dockerfile": STAGED },
    { api: at("api") },
    /service api: its target, dev, is for development/,
  ],
  "a Compose profile for tests": [
    {
      "compose.yaml": { services: { api: { build: "api" }, load: { build: "load", profiles: ["test"] } } },
      "api/Dockerfile": PLAIN,
      "load/Dockerfile": PLAIN,
    },
    { api: at("api") },
    /load\/Dockerfile: by its Compose profile, it is for tests/,
  ],
  "a bake file": [
    {
      "docker-bake.hcl": `variable "TAG" { default = "acme/store:local" }
target "meta-helper" { tags = [TAG] }
target "image" { inherits = ["meta-helper"] }
target "image-all" {
  inherits = ["image"]
  platforms = ["linux/amd64", "linux/arm64"]
}
target "binary" { output = ["./bin"] }
target "lint" {
  dockerfile = "lint.Dockerfile"
  output = ["type=cacheonly"]
}`,
      Dockerfile: PLAIN,
      "lint.Dockerfile": PLAIN,
    },
    { store: { mode: "bake", context: ".", target: "image" } },
    /lint.Dockerfile: bake's target lint makes no image of it/,
  ],
  "a bake target that only its output makes an image": [
    { "docker-bake.hcl": 'target "image" { output = ["type=image"] }', Dockerfile: PLAIN },
    { shop: { mode: "bake", context: ".", target: "image" } },
    /shop +docker-bake.hcl, target image/,
  ],
  Skaffold: [
    {
      "skaffold.yaml": {
        build: {
          artifacts: [
            { image: "gcr.io/x/cart", context: "cart", docker: { dockerfile: "Build", buildArgs: { MODE: "a" } } },
            { image: "ledger", jib: {} },
          ],
        },
      },
      "cart/Build": STAGED,
    },
    { cart: at("cart", "Build", { build_args: "MODE=a" }) },
    /artifact ledger: it is built with jib/,
  ],
  ko: [
    {
      ".ko.yaml": { builds: [{ id: "signer", dir: "tools", main: "./cmd/sign", ldflags: ["{{ .Env.LDFLAGS }}"] }] },
      "config/app.yaml": "image: ko://example.com/shop/cmd/app",
      "go.mod": "module example.com/shop",
      "cmd/app/main.go": "package main",
      "tools/go.mod": "module example.com/tools",
      "tools/cmd/sign/main.go": "package main",
    },
    {
      app: { mode: "ko", ko_working_directory: ".", ko_importpath: "./cmd/app", env: "LDFLAGS=" },
      signer: {
        mode: "ko",
        ko_working_directory: ".",
        ko_importpath: "./tools/cmd/sign",
        ko_go_version_file: "tools/go.mod",
        env: "LDFLAGS=",
      },
    },
    /signer +.ko.yaml, build signer/,
  ],
  "build-push-action in a matrix, with tags that a script makes": [
    {
      ...workflow({
        strategy: { matrix: { include: ["slim", "prod"].map((target) => ({ name: `shop-${target}`, target })) } },
        steps: [
          {
            uses: "docker/build-push-action@v6",
            with: {
              file: "docker/Dockerfile",
              target: expression("matrix.target"),
              tags: expression("steps.tags.outputs.all"),
              "build-args": `MODE=${expression("github.sha")}`,
            },
          },
        ],
      }),
      "docker/Dockerfile": STAGED,
    },
    {
      "shop-prod": at(".", "docker/Dockerfile", { target: "prod" }),
      "shop-slim": at(".", "docker/Dockerfile", { target: "slim" }),
    },
    /MODE of shop-prod: only a run knows/,
  ],
  "docker build, through a reusable workflow": [
    {
      ...workflow({ uses: "./.github/workflows/one.yml", with: { image: "api" } }),
      ".github/workflows/one.yml": {
        on: { workflow_call: { inputs: { image: {}, mode: { default: "quick" } } } },
        env: { IMAGE: expression("inputs.image") },
        jobs: {
          one: {
            steps: [
              {
                run: `cd images\ndocker build --pull -t acme/$IMAGE \\\n --build-arg MODE=${expression("inputs.mode")} "$IMAGE"`,
              },
            ],
          },
        },
      },
      "images/api/Dockerfile": STAGED,
    },
    { api: at("images/api", "Dockerfile", { build_args: "MODE=quick" }) },
    /api +.github\/workflows\/build.yml, job build \/ one/,
  ],
  "a Go command that copies everything": [
    {
      "go.mod": "module example.com/shop",
      "cmd/a/main.go": "package main",
      "cmd/a/Dockerfile": "FROM golang\nWORKDIR /src\nCOPY . .\nRUN go build -tags netgo -o /a ./cmd/a",
    },
    { a: at(".", "cmd/a/Dockerfile", { go_packages: ["./cmd/a"] }) },
    /a +cmd\/a\/Dockerfile, by guess/,
  ],
  "a workspace package": [
    {
      "package.json": { workspaces: ["apps/*"] },
      "pnpm-lock.yaml": "",
      "apps/web/package.json": { name: "@shop/web" },
      "apps/web/Dockerfile": "FROM node\nCOPY . .\nRUN pnpm install && pnpm --filter @shop/web... build",
    },
    { web: at(".", "apps/web/Dockerfile", { workspace: "@shop/web" }) },
    /by guess/,
  ],
  "folders of Go code": [GO_FOLDERS, { shop: at(".", "Dockerfile", { go_packages: ["./cmd/api"] }) }, /by guess/],
  "a workspace whose root is built, beside one of its packages": [
    {
      "package.json": { workspaces: ["apps/*"] },
      "apps/web/package.json": { name: "@shop/web" },
      Dockerfile: "FROM node\nCOPY . .\nRUN npm run build:ts && cd apps/web && npm run build\n",
    },
    { shop: at(".", "Dockerfile") },
    /by guess/,
  ],
  "a Cargo workspace": [
    CARGO,
    { shop: at(".", "Dockerfile", { cargo_packages: ["api"] }) },
    /shop copies .git \(Dockerfile:3\).*\{\{commit\}\}/,
  ],
  "a .NET solution": [
    DOTNET,
    { shop: at(".", "Dockerfile", { dotnet_projects: ["services/Api/Api.csproj"] }) },
    /by guess/,
  ],
  "Compose's override, include and extends": [
    {
      "compose.yaml": {
        include: ["parts/jobs.yaml"],
        services: { my_app: { build: { context: "api", args: { MODE: "a" } } } },
      },
      "compose.override.yaml": { services: { my_app: { build: { target: "slim" } } } },
      "parts/jobs.yaml": {
        services: { worker: { extends: { file: "../shared/base.yaml", service: "job" }, build: { args: ["MODE=b"] } } },
      },
      "shared/base.yaml": { services: { job: { build: "job" } } },
      "api/Dockerfile": STAGED,
      "shared/job/Dockerfile": STAGED,
    },
    {
      my_app: at("api", "Dockerfile", { target: "slim", build_args: "MODE=a" }),
      worker: at("shared/job", "Dockerfile", { build_args: "MODE=b" }),
    },
    /worker +parts\/jobs.yaml, service worker/,
  ],
  "files with a Latin-1 byte": [
    {
      ...Object.fromEntries(
        ["compose.yaml", "docker-bake.hcl", ".ko.yaml"].map((name) => [name, Buffer.from("# café", "latin1")]),
      ),
      Dockerfile: PLAIN,
    },
    { shop: at(".") },
    /(.*: it cannot be read \(line 1\). This is not valid UTF-8.*\n?){3}/,
  ],
  "files of many names": [
    Object.fromEntries(
      [
        ...["Dockerfile-worker", "proxy/Containerfile", "cart/src/Dockerfile", "Dockerfile.api", "api.Dockerfile"],
        ...["Dockerfile.ignore", "Dockerfile.j2", "lint.Dockerfile", "genproto/Dockerfile", "testdata/Dockerfile"],
        ...[".devcontainer/Dockerfile", ".cursor/Dockerfile", "Dockerfile.dev", "Dockerfile.ppc64le"],
      ].map((path) => [path, PLAIN]),
    ),
    {
      api: at(".", "Dockerfile.api"),
      "api-dockerfile": at(".", "api.Dockerfile"),
      cart: at("cart/src"),
      proxy: at("proxy", "Containerfile"),
      worker: at(".", "Dockerfile-worker"),
    },
    /Dockerfile.j2: it is a template/,
  ],
  "a sibling as the base, through ARG": [
    {
      "base/Dockerfile": PLAIN,
      "app/Dockerfile": "ARG OWNER=acme\nARG BASE=ghcr.io/$OWNER/base\nFROM $BASE",
      "local/Dockerfile": "FROM base",
      "other/Dockerfile": "FROM gcr.io/distroless/base",
    },
    {
      app: at("app", "Dockerfile", { depends_on: ["base"] }),
      base: at("base"),
      local: at("local", "Dockerfile", {
        build_contexts: "base=docker-image://ghcr.io/acme/base:main",
        depends_on: ["base"],
      }),
      other: at("other"),
    },
    /Images, and where each comes from/,
  ],
  "a build that would fail": [
    { "api/Dockerfile": "FROM alpine\nCOPY dist /", "web/Dockerfile": PLAIN, "compose.yaml": "services: [" },
    { web: at("web") },
    /its build would fail: there is no dist .*\(api\/Dockerfile:2\)[\s\S]*compose.yaml: it is not valid YAML/,
  ],
};

test.each(Object.keys(CASES))("init reads %s, and doctor agrees", async (name) => {
  const [files, expected, line] = CASES[name];
  const { repo, images, stdout } = await initialize(files);
  expect(images).toEqual(expected);
  expect(stdout).toMatch(line);
  expect((await sync(repo, "doctor")).code).toBe(0);
});
