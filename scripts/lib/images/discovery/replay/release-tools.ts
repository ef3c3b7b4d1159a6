// The actions that make a release or its tag in a branch's run.
import { withOthers } from "../../../projects/workflows/expressions.ts";
import type { Outputs } from "../../../projects/workflows/followers.ts";
import type { Trigger } from "../../specs/trigger.ts";
import { SAMPLE } from "./sample-values.ts";

export const RELEASE_TOOL =
  /release-please-action|semantic-release(-action)?(@|$|"|\\n| )|changesets\/action|github-tag-action|conventional-changelog-action/i;

/** What they give, when they have made the tag or have not. */
export function releaseOutputs(tag: string): Outputs {
  const version = tag.replace(/^\D*/, "");
  const [major, minor, patch] = version.split(".");
  const values: [RegExp, unknown][] = [
    [/created$|published$|^released$/, tag ? "true" : ""],
    [/tag(_name)?$/, tag],
    [/^(part|release_type)$/, tag ? "patch" : ""],
    [/major/, major],
    [/minor/, minor],
    [/patch/, patch],
    [/version$/, version],
  ];
  return withOthers({}, (name) => values.find(([pattern]) => pattern.test(name))?.[1] ?? "");
}

export const isUnderLastTag = (imageTag: string, trigger: Trigger): boolean =>
  imageTag.includes(SAMPLE.version) && !imageTag.includes(trigger.commit.slice(0, 7));

/** As git sees the run in which the tool finds nothing to release. */
export const withEarlierTag = (trigger: Trigger): Trigger => ({
  ...trigger,
  describe: trigger.describe?.replace(SAMPLE.version, SAMPLE.earlierVersion),
});
