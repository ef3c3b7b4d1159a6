import { existsSync } from "node:fs";
import { writeTextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { stampCargo } from "./cargo.ts";
import { Drafts } from "./drafts.ts";
import { stampGradle } from "./gradle.ts";
import { stampMaven } from "./maven.ts";
import { stampPackages } from "./npm.ts";
import { hasDynamicVersion, stampPython, uvMembers } from "./python.ts";

const DYNAMIC =
  "The version is dynamic, and in no file that can be stamped. publish-package hands it to a backend that reads git; for any other, give the project a version such as 0.0.0.";

export async function stamp(version: string, { dryRun, ifPresent }: { dryRun: boolean; ifPresent: boolean }) {
  const drafts = new Drafts();
  await stampPackages(drafts, () => version);
  const [python, gradle, cargo, maven] = await Promise.all(
    [stampPython, stampGradle, stampCargo, stampMaven].map((stamper) => stamper(drafts, ".", version)),
  );
  for (const member of uvMembers(drafts, ".")) await stampPython(drafts, member, version);
  // maturin takes it from Cargo.toml.
  if (!python && !cargo && hasDynamicVersion(drafts, ".")) {
    if (!ifPresent) throw new UsageError(DYNAMIC, { file: "pyproject.toml" });
    log.warning(DYNAMIC, { file: "pyproject.toml" });
  }
  const files = drafts.files.map(({ name }) => name);
  if (!files.length && !ifPresent) {
    throw new UsageError(
      "There is no version to set in package.json, pyproject.toml, setup.py, Cargo.toml, pom.xml or Gradle's files. Give the project one, such as 0.0.0.",
    );
  }
  const others = { "setup.py": python, "build.gradle": gradle, "build.gradle.kts": gradle, "pom.xml": maven };
  for (const [file, isStamped] of Object.entries(others))
    if (!isStamped && existsSync(file)) log.warning("It has no version that can be stamped.", { file });

  if (!dryRun) for (const file of drafts.files) writeTextFile(file);
  return {
    outputs: { version, files },
    report: `${dryRun ? "Would write" : "Wrote"} ${version} into ${files.join(", ") || "no file"}.`,
  };
}
