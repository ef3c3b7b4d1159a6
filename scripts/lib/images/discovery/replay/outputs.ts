// Buildx's `--output`, which the action has as `outputs`.
import { splitPair } from "../../../core/messages/words.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import type { Pushing } from "./engine.ts";

/** The items of an action's list: its lines, and the parts between their commas unless those are kept. */
export function itemsOf(text = "", { keepsCommas = false } = {}): string[] {
  const items = text.match(keepsCommas ? /"(?:[^"]|"")*"(?=\s*$)|[^\s][^\n]*/gm : /[^\s,][^\n,]*/g) ?? [];
  return items.map((item) => item.trim().replace(/^"(.*)"$/s, "$1")).filter((item) => item && !item.startsWith("#"));
}

export const switchOf = (text: string | undefined): boolean | undefined =>
  isKnown(text ?? "") ? /^(true|always)$/i.test(text?.trim() ?? "") : undefined;

/** `undefined` for a build that makes files, and no image. */
export function pushingOf(tags: string[], isPushed: boolean | undefined, outputs: string[]): Pushing | undefined {
  const isPartlyKnown = outputs.some((output) => !isKnown(output) && !/\btype=/.test(output));
  if (isPartlyKnown) return { tags, isPushed: isPushed || undefined };
  const fieldsOf = (output: string) =>
    (output.match(/"[^"]*"|(?:[^,"]|"[^"]*")+/g) ?? []).map((field) => splitPair(field.replaceAll('"', "").trim()));
  const settings = outputs.map((output) => new Map(fieldsOf(output)));
  if (settings.length && settings.every((each) => /^(local|tar|cacheonly)$/.test(each.get("type") ?? "local")))
    return undefined;
  const pushes = settings.map((each) => each.get("type") === "registry" || switchOf(each.get("push")));
  const named = settings.flatMap((each) => itemsOf(each.get("name")));
  return {
    tags: named.length && !tags.length ? named : tags,
    isPushed: pushes.includes(true) || (pushes.includes(undefined) ? undefined : isPushed),
    isByDigest: settings.some((each) => switchOf(each.get("push-by-digest"))),
  };
}
