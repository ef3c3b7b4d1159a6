import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { mustRun } from "../../core/system/process.ts";
import { gradleCommand, gradleTasks } from "../../projects/toolchains/languages/java.ts";
import type { Publication, PublishOptions } from "./publication.ts";

/** The Nexus plugin's. Its `publish` only fills a staging repository. */
const RELEASING_TASKS = [
  "closeAndReleaseStagingRepositories",
  "closeAndReleaseStagingRepository",
  "closeAndReleaseRepository",
];

export async function publication({ version }: PublishOptions): Promise<Publication | string> {
  const task = await gradleTasks();
  const publish = task("publish");
  if ("missing" in publish) return publish.missing;
  const own = /^version: (.*)$/m.exec(await mustRun([...gradleCommand(), "-q", "properties"], { quiet: true }))?.[1];
  // A root project may leave versions to its subprojects.
  if (own !== version && own !== "unspecified")
    throw new Failure(
      `Gradle would publish version ${own}, not ${version}. Give the project a version that can be stamped.`,
    );
  const releasing = RELEASING_TASKS.find((name) => "command" in task(name));
  if (!releasing) return { actions: [publish] };
  // What reaches Maven Central can never be taken back, so that takes the caller's own word.
  const unfinished = `${version} is staged, and not released. Release it in Nexus, or pass publish-command: ./gradlew publish ${releasing}`;
  log.warning(unfinished);
  return { actions: [publish], unfinished };
}
