import { Failure } from "../../core/messages/errors.ts";

/** A version never names two commits. */
export function takenBy(what: string, version: string, commit: string): Failure {
  const short = commit.slice(0, 7);
  return new Failure(
    `${what} was published from ${short}, another commit. Finish that release, by re-running its run or by pushing the tag for ${version} at ${short}. Then run this whole workflow again, and it gets the next version.`,
  );
}
