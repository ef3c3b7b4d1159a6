// What goes into an image, and how much of that its key counts.

import { UsageError } from "../../core/messages/errors.ts";
import { ociLabels } from "../building/labels.ts";
import { readToolchain } from "../building/toolchains.ts";
import { readPlatforms } from "../docker/platforms.ts";
import { pairLines, readEntry } from "../inference/entry.ts";
import { hasTagRules, sharedPatterns } from "../plan/catalog.ts";
import { PIPELINE_FIELDS, SIGN_IN_FIELDS } from "../plan/format-2-schema.ts";
import type { Releasing } from "../plan/release-tag.ts";
import { inField, isOn, type Stated } from "./own-fields.ts";
import { runValuesOf } from "./run-values.ts";
import type { ImageSpec, Prepare } from "./spec.ts";
import { type ImageTags, occasionOf } from "./tagging.ts";
import type { Trigger } from "./trigger.ts";

type Ingredients = Pick<
  ImageSpec,
  "source" | "platformArgs" | "secretArgs" | "prepare" | "labels" | "annotations" | "sbom" | "stamps" | "hashed"
>;

const SHAPING = ["platform_args", "secret_args", "prepare", "prepare_once", "prepare_secrets", "toolchains"];

/** Known not to change an image, or hashed in another way. Any other field counts, also one that Slipway does not know. */
const NOT_HASHED = new Set<string>([
  ...[
    "paths",
    "type",
    "workspace",
    "go_packages",
    "cargo_packages",
    "dotnet_projects",
    "depends_on",
    "build_args",
    "env",
    "skip_arm64",
  ],
  ...["tests", "smoke", "test_context", "reference_image", "registry", "runner_amd64", "runner_arm64"],
  ...SIGN_IN_FIELDS,
  ...Object.keys(PIPELINE_FIELDS).filter((field) => !SHAPING.includes(field)),
]);

function prepareOf(stated: Stated): Prepare | undefined {
  const { own } = stated;
  if (!own.prepare) return undefined;
  inField(stated, "toolchains", () => own.toolchains?.map(readToolchain));
  return {
    command: own.prepare,
    once: own.prepare_once ?? false,
    toolchains: own.toolchains ?? undefined,
    secrets: own.prepare_secrets ?? undefined,
  };
}

function requirePlainBuild({ fields }: Stated, field: string): void {
  if ((fields.mode ?? "build") !== "build") throw new UsageError(`${field} does not apply to ${fields.mode}.`);
}

function secretArgsOf(stated: Stated): ImageSpec["secretArgs"] {
  if (!stated.own.secret_args) return undefined;
  requirePlainBuild(stated, "secret_args");
  return stated.own.secret_args;
}

function platformArgsOf(stated: Stated): ImageSpec["platformArgs"] {
  const { own } = stated;
  if (!own.platform_args) return undefined;
  requirePlainBuild(stated, "platform_args");
  const entries = Object.entries(own.platform_args);
  return Object.fromEntries(
    entries.flatMap(([typed, args]) =>
      readPlatforms(typed, "platform_args").map((platform) => [platform, pairLines(args)]),
    ),
  );
}

/** With tag rules, those of docker/metadata-action. The build adds the revision and the date of what it has checked out. */
function usualLabels(stated: Stated, trigger: Trigger, version: string): string[] {
  const repository = stated.fields.source_repo ? `${stated.fields.source_repo}` : trigger.repository;
  const source = repository && `${trigger.serverUrl}/${repository}`;
  if (!hasTagRules(stated, stated.catalog)) return ociLabels({ title: stated.name, version, source });
  const { description, licence: licenses } = trigger.about;
  const title = repository?.split("/")[1] ?? stated.name;
  return ociLabels({ title, description, url: source, source, version, licenses });
}

function hashedFields({ fields }: Stated): Record<string, string> {
  const shaping = Object.entries(fields).filter(([field]) => !NOT_HASHED.has(field));
  return Object.fromEntries(shaping.map(([field, value]) => [`the field ${field}`, JSON.stringify(value)]));
}

export function ingredientsOf(
  stated: Stated,
  trigger: Trigger,
  release: Releasing | undefined,
  tagging: ImageTags,
): Ingredients {
  const { fields, own, catalog } = stated;
  const filled = runValuesOf(stated, trigger, occasionOf(stated, trigger, release), tagging);
  const buildArgs = filled("build_args", fields.build_args);
  const env = filled("env", fields.env);
  const labels = filled("labels", own.labels);
  const annotations = filled("annotations", own.annotations);
  const usual = usualLabels(stated, trigger, tagging.version);
  const prepare = prepareOf(stated);

  const settings = hashedFields(stated);
  if (labels.lines.length) settings["its labels"] = JSON.stringify(labels.hashed);
  if (annotations.lines.length) settings["its annotations"] = JSON.stringify(annotations.hashed);
  // A prepare is told the version, and nothing shows whether it uses that.
  if (prepare && (own.exact_stamps || !tagging.isVersionAStamp)) settings["the version"] = tagging.version;

  return {
    source: { ...readEntry(fields), buildArgs: buildArgs.lines, env: env.lines },
    platformArgs: inField(stated, "platform_args", () => platformArgsOf(stated)),
    secretArgs: inField(stated, "secret_args", () => secretArgsOf(stated)),
    prepare,
    labels: { usual, own: labels.lines },
    annotations: [...(hasTagRules(stated, catalog) ? usual : []), ...annotations.lines],
    sbom: isOn(fields.sbom),
    stamps: [buildArgs, env, labels, annotations].flatMap(({ stamps }) => stamps),
    hashed: {
      buildArgs: buildArgs.hashed,
      env: env.hashed,
      settings,
      ownPaths: fields.paths ?? undefined,
      sharedPaths: sharedPatterns(catalog, stated).map(({ patterns }) => patterns),
    },
  };
}
