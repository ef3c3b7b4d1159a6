import { isRecord } from "../../core/files/data.ts";
import { byName, described, fields, listOf, mustBe, type Shape, type ValueOf, word } from "../../core/files/shape.ts";
import { globs } from "../../core/paths/globs-shape.ts";
import { smokeShape } from "./smoke-schema.ts";

const lines: Shape<string> = {
  schema: { type: "string" },
  check(value, file, path) {
    if (typeof value === "string") return value;
    const pairs = isRecord(value) ? Object.entries(value).map((pair) => pair.join("=")) : value;
    throw mustBe(
      "one string of NAME=value lines",
      value,
      Array.isArray(pairs) ? pairs.join("\n") : "NAME=value",
      file,
      path,
    );
  },
};

/** A field that plan only passes on. It is known by name so that a misspelling draws a warning. */
const passedOn = (description: string): Shape<unknown> => ({ schema: { description }, check: (value) => value });

export const IMAGE_FIELDS = {
  paths: described(
    "Globs from the repository's root. A change to a file that matches rebuilds this. Without it, they are inferred.",
    globs,
  ),
  workspace: described(
    "The JavaScript workspace package that the image is of. It narrows a COPY of everything.",
    word("@acme/api"),
  ),
  go_packages: described(
    "The Go packages that the Dockerfile builds, from the context. They narrow a COPY of everything.",
    listOf("Go packages", word("./cmd/api"), "./cmd/api"),
  ),
  cargo_packages: described(
    "The Cargo packages that the Dockerfile builds. They narrow a COPY of everything.",
    listOf("package names", word("api"), "api"),
  ),
  dotnet_projects: described(
    "The .NET projects that the Dockerfile builds, from the context. They narrow a COPY of everything.",
    listOf("project files", word("src/Api/Api.csproj"), "src/Api/Api.csproj"),
  ),
  depends_on: described("Images of this file that this one is built on.", listOf("image names", word("base"), "base")),
  type: described("Makes shared_<type>_paths apply.", word("ko")),
  tests: described("Names of integration-test suites.", listOf("suite names", word("smoke"), "smoke")),
  smoke: described("Runs of the image that have to go as expected, before any tag moves.", smokeShape),
  env: described("NAME=value lines for the build's environment. A release sets VERSION.", lines),
  build_args: described("NAME=value lines of build arguments. A release sets VERSION.", lines),
  build_contexts: described("name=source lines of named contexts: a folder, or docker-image://<image>.", lines),
  mode: passedOn("How to build: build (the default), bake or ko."),
  registry: passedOn("The registry and namespace to push to."),
  context: passedOn("The build context."),
  dockerfile: passedOn("The Dockerfile, relative to the context."),
  target: passedOn("The Dockerfile's stage, or the bake target."),
  bake_file: passedOn("The bake definition."),
  set: passedOn("Bake overrides, one a line."),
  ko_working_directory: passedOn("The folder in which ko runs."),
  ko_importpath: passedOn("The Go package to build."),
  ko_go_version_file: passedOn("The file that gives the Go version."),
  gcp_project_id: passedOn("The Google Cloud project to sign in to."),
  skip_arm64: passedOn("Build for amd64 alone."),
  runner_amd64: passedOn("The runner for the amd64 build."),
  runner_arm64: passedOn("The runner for the arm64 build."),
  sbom: passedOn("Attach a software bill of materials."),
  test_context: passedOn("The folder that holds tests/. By default the context."),
  reference_image: passedOn("An image for the suites to compare with."),
  source_repo: passedOn("Build from this repository instead."),
  source_ref: passedOn("Build from this branch, tag or commit instead."),
};

export const GROUP_FIELDS = {
  ...IMAGE_FIELDS,
  services: described(
    "The images that the group builds. A release tag names one.",
    listOf("names", word("api"), "api"),
  ),
};

const api = { paths: ["api/**"] };
const image = fields(IMAGE_FIELDS, api);

export type Fields = ValueOf<typeof image>;

export const catalogShape = fields(
  {
    shared_paths: described("Globs. A change to a file that matches rebuilds everything.", globs),
    images: described("The images, by name. Unknown fields pass through to the matrix.", byName(image, { api })),
    groups: described("Sets of images that are built together, by name.", byName(fields(GROUP_FIELDS, api), { api })),
  },
  { images: { api } },
);
