import { hasTagRules, locateField } from "../plan/catalog.ts";
import type { PipelineFields } from "../plan/format-2-schema.ts";
import type { Releasing } from "../plan/release-tag.ts";
import { builtInTags } from "../tags/built-in.ts";
import { gitTagOf, type Occasion } from "../tags/occasion.ts";
import { readFlavor, readRules, USUAL_RULES } from "../tags/rule-lines.ts";
import { applyRules } from "../tags/rules.ts";
import type { Tag } from "../tags/tag.ts";
import { ruleLinesOf } from "./expressions.ts";
import { valuesFrom } from "./file-values.ts";
import { inField, type Stated, type Warning } from "./own-fields.ts";
import type { Settings } from "./settings.ts";
import type { Trigger } from "./trigger.ts";

export interface ImageTags {
  tags: Tag[];
  /** What `{{version}}` stands for. */
  version: string;
  /** The version is a commit's id or a date, and so only says where or when the build happened. */
  isVersionAStamp: boolean;
  warnings: Warning[];
}

export function occasionOf(stated: Stated, trigger: Trigger, release: Releasing | undefined): Occasion {
  const { own } = stated;
  const prefersHead = own.pr_head_sha ?? trigger.prefersHeadCommit;
  return {
    ...trigger,
    commit: (prefersHead && trigger.headCommit) || trigger.commit,
    shortLength: own.short_sha_length ?? trigger.shortLength,
    ownVersion: release?.name ? release.version : undefined,
    values: inField(stated, "values", () => valuesFrom(own.values ?? {}, trigger.files)),
  };
}

/** As in the action, lines that come to nothing stand for its usual rules. Only an empty list means none. */
function tagLinesOf(typed: PipelineFields["tags"], trigger: Trigger): string[] {
  if (Array.isArray(typed) && !typed.length) return [];
  const lines = ruleLinesOf(typed ?? [], trigger);
  return lines.length ? lines : USUAL_RULES;
}

function byRules(stated: Stated, trigger: Trigger, occasion: Occasion, settings: Settings): ImageTags {
  const { name, own, catalog } = stated;
  const rules = inField(stated, "tags", () => readRules(tagLinesOf(own.tags, trigger)));
  const flavor = inField(stated, "flavor", () => readFlavor(ruleLinesOf(own.flavor ?? [], trigger)));
  const { tags, version, isVersionAStamp } = inField(stated, "tags", () => applyRules(rules, flavor, occasion));
  const messages = rules.flatMap(({ line, unread }) =>
    unread.map((each) => `${each} means nothing in ${JSON.stringify(line)}.`),
  );
  if (settings.floatingTags) messages.push("floating_tags does not apply to an image with tag rules.");
  const released = occasion.ownVersion ?? gitTagOf(occasion);
  return {
    tags,
    version: version?.name ?? released,
    isVersionAStamp,
    warnings: messages.map((message) => ({
      message: `${name}: ${message}`,
      location: locateField(catalog, name, "tags"),
    })),
  };
}

export function tagsOf(
  stated: Stated,
  trigger: Trigger,
  release: Releasing | undefined,
  settings: Settings,
): ImageTags {
  if (hasTagRules(stated, stated.catalog))
    return byRules(stated, trigger, occasionOf(stated, trigger, release), settings);
  const version = release?.version ?? trigger.refName;
  const tags = builtInTags({
    commit: trigger.commit,
    name: version,
    isRelease: gitTagOf(trigger) !== "",
    withFloatingTags: settings.floatingTags,
  });
  return { tags, version, isVersionAStamp: false, warnings: [] };
}
