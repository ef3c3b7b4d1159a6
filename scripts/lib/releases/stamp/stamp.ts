import { posix } from "node:path";
import { readTextFile, writeTextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { readPackages } from "../../projects/workspaces/packages.ts";
import { asPep440 } from "../train/version.ts";
import { stampGradleProperties, stampGradleScript, stampPackageJson, stampPyproject } from "./formats.ts";

type Stamper = (text: string, version: string) => string | undefined;

const FILES: Record<string, Stamper> = {
  "pyproject.toml": (text, version) => stampPyproject(text, asPep440(version)),
  "build.gradle": stampGradleScript,
  "build.gradle.kts": stampGradleScript,
  "gradle.properties": stampGradleProperties,
};

export async function stamp(version: string, { dryRun, ifPresent }: { dryRun: boolean; ifPresent: boolean }) {
  const manifests = (await readPackages()).map(
    ({ folder }) => [posix.join(folder, "package.json"), stampPackageJson] as const,
  );
  // All are read before any is written, so that a bad one leaves none half done.
  const stamped = [...manifests, ...Object.entries(FILES)].flatMap(([name, stamper]) => {
    const file = readTextFile(name);
    const text = file && stamper(file.text, version);
    return file && text ? { ...file, text } : [];
  });
  if (!stamped.length && !ifPresent) {
    throw new UsageError(
      `There is no version to set in package.json, ${Object.keys(FILES).join(", ")}. Give the project one, such as 0.0.0.`,
    );
  }
  if (!dryRun) for (const file of stamped) writeTextFile(file);
  const files = stamped.map(({ name }) => name);
  return {
    outputs: { version, files },
    report: `${dryRun ? "Would write" : "Wrote"} ${version} into ${files.join(", ") || "no file"}.`,
  };
}
