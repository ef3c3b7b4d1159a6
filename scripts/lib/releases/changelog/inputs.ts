import { UsageError } from "../../core/messages/errors.ts";
import { type Input, path, ref } from "../../core/script/inputs.ts";

export const DEFAULT_FILE = "CHANGELOG.md";

export const file = { "changelog-file": path("The changelog.", { default: DEFAULT_FILE }) };

export const releaseBranchPrefix = {
  "release-branch-prefix": ref("What stands before the version in a release branch's name.", {
    default: "release/v",
    placeholder: "TEXT",
  }),
};

export const skipLabel = {
  "skip-label": ref("A pull request with this label needs no entry.", {
    default: "skip-changelog",
    placeholder: "NAME",
  }),
};

export function version(description: string): Input<string | undefined> {
  return {
    description,
    placeholder: "VERSION",
    parse(value, label) {
      const bare = value?.trim().replace(/^v/i, "");
      if (bare === undefined || /^\d+(\.\d+)+(?:[a-z][a-z\d]*)?([-.+][a-z\d]+)*$/i.test(bare)) return bare;
      throw new UsageError(`${label} must be a version such as 1.2.0, got ${JSON.stringify(value)}.`);
    },
  };
}

/** Its value is the prefix alone. A format can say "no prefix", which a blank input cannot. */
export const tagFormat: Input<string | undefined> = {
  description: "The release's tag, such as v{version}. By default as the existing tags and links have it.",
  placeholder: "FORMAT",
  parse(value, label) {
    const prefix = value && /^([\w@][\w@./-]*|)\{version\}$/.exec(value.trim())?.[1];
    if (value && prefix === undefined)
      throw new UsageError(`${label} must end in {version}, as in v{version}, got ${JSON.stringify(value)}.`);
    return prefix;
  },
};
