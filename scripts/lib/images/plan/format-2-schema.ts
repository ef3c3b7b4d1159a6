// The fields that `"slipway": 2` turns on. There, a field that nothing would read is an error.
import { isRecord } from "../../core/files/data.ts";
import {
  byName,
  described,
  listOf,
  mustBe,
  onlyFields,
  type Shape,
  type ValueOf,
  word,
} from "../../core/files/shape.ts";
import { IMAGE_FIELDS } from "./catalog-schema.ts";

const isScalar = (value: unknown) => ["string", "number", "boolean"].includes(typeof value);
const isTextList = (value: unknown) => Array.isArray(value) && value.every((each) => typeof each === "string");

/** A shape from its JSON Schema and the same rule as a test. */
function shape<Value>(
  schema: object,
  expected: string,
  example: unknown,
  fits: (value: unknown) => boolean,
): Shape<Value> {
  return {
    schema: { ...schema },
    check(value, file, path) {
      if (fits(value)) return value as Value;
      throw mustBe(expected, value, example, file, path);
    },
  };
}

const lines = (example: string) =>
  shape<string | string[]>(
    { type: ["string", "array"], items: { type: "string" } },
    "a list of lines, or one text of them",
    [example],
    (value) => typeof value === "string" || isTextList(value),
  );

const pairs = shape<string | string[] | Record<string, string | number | boolean>>(
  {
    type: ["string", "array", "object"],
    items: { type: "string" },
    additionalProperties: { type: ["string", "number", "boolean"] },
  },
  "NAME=value lines, a list of them, or an object",
  { NAME: "value" },
  (value) =>
    typeof value === "string" || isTextList(value) || (isRecord(value) && Object.values(value).every(isScalar)),
);

const toggle = shape<boolean>({ type: "boolean" }, "true or false", true, (value) => typeof value === "boolean");

const signingSettings = onlyFields(
  "sign",
  {
    key: described(
      "The private key as cosign names one: a file, env://COSIGN_PRIVATE_KEY or a KMS address.",
      word("env://COSIGN_PRIVATE_KEY"),
    ),
    format: described(
      "bundle (the default), or sig for the older .sig tag.",
      shape<"bundle" | "sig">(
        { enum: ["bundle", "sig"] },
        "bundle or sig",
        "sig",
        (value) => value === "bundle" || value === "sig",
      ),
    ),
    transparency_log: described("false keeps a signature by key out of the public log.", toggle),
    enable: described("Sign only where this is true, as in a tag rule.", word("{{is_release}}")),
  },
  { key: "env://COSIGN_PRIVATE_KEY" },
);

const signing: Shape<boolean | ValueOf<typeof signingSettings>> = {
  schema: { anyOf: [toggle.schema, signingSettings.schema] },
  check: (value, file, path) => (typeof value === "boolean" ? value : signingSettings.check(value, file, path)),
};

const environmentSettings = onlyFields(
  "An environment",
  {
    name: described("It may be an expression.", word("production")),
    enable: described(
      "Only where this is true, as in a tag rule. By default wherever it publishes.",
      word("{{is_default_branch}}"),
    ),
  },
  { name: "production" },
);

const environmentName = word("production");
const environment: Shape<string | ValueOf<typeof environmentSettings>> = {
  schema: { anyOf: [environmentName.schema, environmentSettings.schema] },
  check: (value, file, path) => (isRecord(value) ? environmentSettings : environmentName).check(value, file, path),
};

const fileValue = onlyFields(
  "A value",
  {
    file: described("From the repository's root. Without key and match, its whole text is the value.", word("VERSION")),
    key: described("In JSON, YAML or TOML, with dots between the levels.", word("package.version")),
    match: described("A regular expression, whose first group is the value.", word("^VERSION = (.+)")),
  },
  { file: "package.json", key: "version" },
);

/** Only images.yaml and `images` act on these. */
export const PIPELINE_FIELDS = {
  names: described("The whole names to publish under, in any registries.", lines("ghcr.io/acme/api")),
  working_registry: described("Where unchecked builds, records and the cache stay.", word("ghcr.io/acme/work")),
  tags: described("docker/metadata-action's tag rules.", lines("type=semver,pattern={{version}}")),
  flavor: described("docker/metadata-action's flavor.", lines("latest=false")),
  short_sha_length: described(
    "The length of a short commit id. By default 7.",
    shape<number>(
      { type: "integer", minimum: 4 },
      "a number from 4 up",
      12,
      (value) => Number.isInteger(value) && Number(value) >= 4,
    ),
  ),
  pr_head_sha: described("On a pull request, tags name its head instead of its merge commit.", toggle),
  values: described(
    "More placeholders, each with its value from a file.",
    byName(fileValue, { app_version: { file: "VERSION" } }),
  ),
  labels: described("Labels, beside the usual ones.", pairs),
  annotations: described("Annotations of the index and its manifests.", pairs),
  platforms: described("Such as linux/arm/v7.", lines("linux/amd64")),
  platform_args: described(
    "For each platform, build arguments of its own. They hold no placeholders.",
    byName(pairs, { "linux/arm64": { TRIPLE: "aarch64-unknown-linux-musl" } }),
  ),
  secret_args: described(
    "Build arguments whose values are the build secrets of the same ids.",
    listOf("names", word("LICENCE_KEY"), "LICENCE_KEY"),
  ),
  prepare: described(
    "A command that makes what the Dockerfile copies. It runs at the root.",
    word("./gradlew bootJar"),
  ),
  prepare_once: described("What prepare makes is the same for every platform.", toggle),
  prepare_secrets: described(
    "The ids of the build secrets that prepare gets, each as a variable of that name.",
    listOf("ids", word("NPM_TOKEN"), "NPM_TOKEN"),
  ),
  toolchains: described(
    "The languages to set up for prepare, such as java or node@24. By default those that the context has.",
    listOf("languages", word("node@24"), "node@24"),
  ),
  exact_stamps: described("Build again when only a stamp, such as {{commit}}, has changed.", toggle),
  sign: described("Sign with cosign: true for keyless, or its settings.", signing),
  environment: described(
    "The GitHub environment of the job that publishes: its name, for releases alone, or its settings.",
    environment,
  ),
  push: described("false builds and checks it, and pushes nothing.", toggle),
  cache: described("false keeps no build cache in the registry.", toggle),
  scan: described(
    "Fail on Trivy's findings of this severity or above; false for no scan.",
    shape<string | false>(
      { anyOf: [{ type: "string" }, { const: false }] },
      "a severity or false",
      "high",
      (value) => value === false || typeof value === "string",
    ),
  ),
};

/** images.yaml's inputs for signing in, which an entry may have its own values of. */
export const SIGN_IN_FIELDS = [
  "gcp_project_id",
  "gcp_workload_identity_provider",
  "gcp_service_account",
  "aws_role_arn",
  "aws_region",
  "registry_username",
  "oidc_provider_name",
  "oidc_audience",
] as const;

const ownSignIn = described(
  "In place of the workflow's input of this name.",
  shape({ type: ["string", "number"] }, "text", "value", isScalar),
);

/** Their lines are joined with those of the defaults. */
export const PAIR_FIELDS = ["build_args", "env", "labels", "annotations"] as const;

export const format2Image = onlyFields(
  "An image",
  {
    ...IMAGE_FIELDS,
    ...Object.fromEntries(SIGN_IN_FIELDS.map((name) => [name, ownSignIn])),
    ...PIPELINE_FIELDS,
    build_args: described("Build arguments, which may hold placeholders such as {{version}}.", pairs),
    env: described("The environment of the build tool and of prepare, likewise.", pairs),
  },
  { context: "api" },
);

export type PipelineFields = {
  [Name in keyof typeof PIPELINE_FIELDS]?: ValueOf<(typeof PIPELINE_FIELDS)[Name]> | null;
};
