import type { ListItem, RootContent } from "mdast";
import { headingWords, typeOfHeading } from "./change-types.ts";
import { isComment, linesOf, type Span } from "./markdown.ts";
import type { Group, Section } from "./section.ts";

/** A list item without the items nested in it, or any other block. */
export interface Entry extends Span {
  kind: "item" | "definition" | "prose" | "filler";
  source: string;
  /** Its words, whatever the bullet and the wrapping. */
  key: string;
  /** The key, after those of the items around it and of any heading that names a component rather than a type. */
  id: string;
  parent?: Entry;
  group: Group;
}

export const BULLET = /^[ \t]*(?:[-*+]|\d+[.)])(?:[ \t]+|$)/;

const PLACEHOLDER =
  /^\W*(n\/?a|none|nothing|(no|nothing|none)( \w+){0,3} (yet|so far)|(there are )?(currently )?no (\w+ )?changes( yet)?|tb[ad]|todo)\W*$/i;

export const keyOf = (source: string): string => source.replace(BULLET, "").replace(/\s+/g, " ").trim().normalize();

const visible = (key: string) => key.replace(/<!--.*?-->|&nbsp;|<br\s*\/?>/g, "").replaceAll("_", " ");

/** A line such as "Nothing yet". */
export const isPlaceholder = ({ key, parent }: Entry): boolean => !parent && PLACEHOLDER.test(visible(key));

/** Not white space, a comment, a link definition or a line such as "Nothing yet". */
export function isMeaningful({ kind, key }: Pick<Entry, "kind" | "key">): boolean {
  return (kind === "item" || kind === "prose") && /[\p{L}\p{N}]/u.test(visible(key)) && !PLACEHOLDER.test(visible(key));
}

function kindOf(node: RootContent): Entry["kind"] {
  if (node.type === "definition") return "definition";
  return node.type === "thematicBreak" || isComment(node) ? "filler" : "prose";
}

export function entriesOfGroup(group: Group, text: string): Entry[] {
  const entries: Entry[] = [];
  const scope = group.path
    .filter((title) => !typeOfHeading(title))
    .map(headingWords)
    .join("\n");
  function add(kind: Entry["kind"], { start, end }: Span, parent?: Entry): Entry {
    const source = text.slice(start, end);
    const key = keyOf(source);
    const entry = { kind, start, end, source, key, id: `${parent?.id ?? scope}\n${key}`, parent, group };
    entries.push(entry);
    return entry;
  }
  function addItem(item: ListItem, parent?: Entry): void {
    // Only lists that close an item can be taken apart from it.
    const ownCount = item.children.findLastIndex((child) => child.type !== "list") + 1;
    const lastOwn = item.children[ownCount - 1];
    const span = linesOf(item, text);
    const entry = add("item", lastOwn ? { start: span.start, end: linesOf(lastOwn, text).end } : span, parent);
    for (const list of lastOwn ? item.children.slice(ownCount) : []) {
      if (list.type === "list") for (const child of list.children) addItem(child, entry);
    }
  }
  for (const node of group.blocks) {
    if (node.type === "list") for (const item of node.children) addItem(item);
    else add(kindOf(node), linesOf(node, text));
  }
  return entries;
}

export function entriesOf(section: Section | undefined, text: string): Entry[] {
  return section?.groups.flatMap((group) => entriesOfGroup(group, text)) ?? [];
}

export function meaningfulEntries(section: Section | undefined, text: string): Entry[] {
  return entriesOf(section, text).filter(isMeaningful);
}

/** Headings with nothing under them, nor under any heading below them. */
export function emptyGroups({ groups }: Section): Group[] {
  const hasContent = (at: number): boolean => {
    const [group, next] = [groups[at] as Group, groups.slice(at + 1)];
    const end = next.findIndex(({ path }) => path.length <= group.path.length);
    return [group, ...(end < 0 ? next : next.slice(0, end))].some(({ blocks }) => blocks.length);
  };
  return groups.filter((group, at) => group.heading && !hasContent(at));
}
