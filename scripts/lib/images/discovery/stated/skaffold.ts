// https://skaffold.dev/docs/references/yaml/
import { isRecord, listAt, recordAt, textAt } from "../../../core/files/data.ts";
import { UNKNOWN } from "../../../projects/shell/unknown.ts";
import { shortNameOf } from "../../dockerfile/references.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { readEach } from "../documents.ts";
import { folderOf, pairsOf, pathFrom, type Reading } from "../statement.ts";
import { koStatement } from "./ko.ts";

const OTHER_BUILDERS = ["jib", "buildpacks", "bazel", "custom"];

function readArtifact(checkout: Checkout, artifact: unknown, path: string): Reading[] {
  const image = textAt(artifact, "image");
  if (!isRecord(artifact) || !image) return [];
  const [origin, name] = [`${path}, artifact ${image}`, shortNameOf(image)];
  const context = pathFrom(folderOf(path), textAt(artifact, "context") ?? ".");
  const builder = OTHER_BUILDERS.find((each) => each in artifact);
  if (builder) return [{ what: origin, why: `it is built with ${builder}` }];
  if ("ko" in artifact) {
    const main = pathFrom(context, textAt(artifact.ko, "dir") ?? ".", textAt(artifact.ko, "main") ?? ".");
    return [koStatement(checkout, { origin, name, folder: context, main })];
  }

  const docker = artifact.docker ?? artifact.kaniko;
  const typed = Object.entries(pairsOf(recordAt(docker, "buildArgs")));
  // Skaffold hands each required image over as a build argument.
  const required = listAt(artifact, "requires").map((each) => {
    const base = textAt(each, "image") ?? "";
    return [textAt(each, "alias") ?? base, `service:${shortNameOf(base)}`];
  });
  return [
    {
      origin,
      trust: "skaffold",
      names: [name],
      tags: [image],
      context,
      dockerfile: pathFrom(context, textAt(docker, "dockerfile") ?? "Dockerfile"),
      target: textAt(docker, "target"),
      args: Object.fromEntries([
        ...typed.map(([key, value]) => [key, value.includes("{{") ? UNKNOWN : value]),
        ...required,
      ]),
      contexts: {},
    },
  ];
}

export function skaffoldImages(checkout: Checkout): Reading[] {
  return readEach(checkout, /(^|\/)skaffold[^/]*\.ya?ml$/, (document, path) =>
    listAt(recordAt(document, "build"), "artifacts").flatMap((artifact) => readArtifact(checkout, artifact, path)),
  );
}
