// A workflow that works a version out, tags it and publishes under it. The working out stays with that workflow, and
// Slipway publishes for the tag.
import { isKnown } from "../../../projects/shell/unknown.ts";
import type { Step } from "../../../projects/workflows/followers.ts";
import { branchOf } from "../../tags/occasion.ts";
import type { FileVersions } from "./file-versions.ts";
import type { Ledger, MadeTag, Publication } from "./ledger.ts";
import { SAMPLE } from "./sample-values.ts";

export const MAY_TAG = /git tag|gh release create|action-gh-release|create-release|release-action|create-tag/;

/** With numbers from a sample or a file, or else as a whole unknown. */
const VERSION = /^([^\0\d]*)(?:(\d{5,})\.(\d+)\.(\d+)|\0[\da-f]*\0)(?:\0[\da-f]*\0)*$/;

export interface OwnRelease {
  /** What the tag has before its version, if that is known. */
  prefix?: string;
  /** Whether the publication happens just when the tag is made. */
  includes(publication: Publication): boolean;
  /** Gives the text with the sample's tag in place of the one that was made. */
  translate(text: string, tag: string): string;
}

/** For the actions that make a release, and with it its tag. */
export function tagMadeBy({ uses = "", inputs }: Step): string | undefined {
  return MAY_TAG.test(uses) && inputs.draft !== "true" ? (inputs.tag_name ?? inputs.tag) : undefined;
}

export function tagReleasedWith(words: string[]): string | undefined {
  const isRelease =
    words.slice(0, 3).join(" ") === "gh release create" && !words.some((word) => /^(-d|--draft)$/.test(word));
  return isRelease ? words[3] : undefined;
}

function releaseOf({ tag: made, doubt }: MadeTag): OwnRelease | undefined {
  const [matched, prefix = "", ...numbers] = VERSION.exec(made) ?? [];
  if (!matched) return undefined;
  const [major, minor] = numbers;
  const own = major ? numbers.join(".") : (/\0[\da-f]*\0/.exec(made)?.[0] ?? "");
  const isWholeTag = !major && !prefix;
  // A value that was set under an unknown condition carries that along.
  const withDoubts = new RegExp(`${RegExp.escape(own)}(\0[\\da-f]*\0)*`, "g");
  const parts = [major, minor].map((part, at) => [part ?? "", SAMPLE.version.split(".")[at] ?? ""] as const);
  return {
    prefix: isWholeTag ? undefined : prefix,
    includes: (publication) => !doubt || publication.doubt !== undefined,
    translate(text, tag) {
      const whole = text.replace(withDoubts, isWholeTag ? tag : SAMPLE.version);
      return parts.reduce((each, [from, to]) => (from.length > 4 ? each.replaceAll(from, to) : each), whole);
    },
  };
}

/** The ledger is that of one run of one workflow. */
export function ownReleaseIn(
  { madeTags, publications, sample }: Ledger,
  versions: FileVersions,
): OwnRelease | undefined {
  const { trigger } = sample;
  if (branchOf(trigger) !== trigger.defaultBranch) return undefined;
  // Such a run also publishes when the file's version has not changed, and then makes no tag.
  const isOfEveryPush = ({ tag, doubt }: MadeTag) =>
    trigger.event !== "workflow_dispatch" && !doubt && isKnown(tag) && versions.in(tag).length > 0;
  const release = madeTags
    .filter((made) => !isOfEveryPush(made))
    .map(releaseOf)
    .find(Boolean);
  return release && publications.some(release.includes) ? release : undefined;
}
