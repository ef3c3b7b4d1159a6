import { Failure } from "../../core/messages/errors.ts";
import { mustRun } from "../../core/system/process.ts";
import { gradleCommand, gradleTasks } from "../../projects/toolchains/languages/java.ts";
import type { Publication, PublishOptions } from "./publication.ts";

export async function publication({ version }: PublishOptions): Promise<Publication | string> {
  const publish = (await gradleTasks())("publish");
  if ("missing" in publish) return publish.missing;
  const own = /^version: (.*)$/m.exec(await mustRun([...gradleCommand(), "-q", "properties"], { quiet: true }))?.[1];
  // A root project may leave versions to its subprojects.
  if (own !== version && own !== "unspecified")
    throw new Failure(
      `Gradle would publish version ${own}, not ${version}. Give the project a version that can be stamped.`,
    );
  return { actions: [publish] };
}
