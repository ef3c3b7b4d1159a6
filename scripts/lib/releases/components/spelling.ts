import { UsageError } from "../../core/messages/errors.ts";
import { versionTags } from "../versions/tags.ts";

export interface Spelling {
  /** What the component may be called in a tag, the likeliest first. An empty name is none. */
  names: string[];
  /** Where the config is silent, these are open. */
  separator?: string;
  hasV?: boolean;
  /** The only prefix by which Go finds a module's versions. It goes for one that has no other tags yet. */
  forGo?: string;
}

interface Spelled {
  key: string;
  version: string;
  spelling: Spelling;
}

const SEPARATORS = ["/", "-", "@", "_"];

function formsOf({ names, separator, hasV }: Spelling) {
  return names.flatMap((name) =>
    (separator === undefined ? SEPARATORS : [separator]).flatMap((mark) =>
      (hasV === undefined ? ["v", ""] : [hasV ? "v" : ""]).map((v) => ({
        name,
        mark,
        v,
        prefix: `${name && name + mark}${v}`,
      })),
    ),
  );
}

/** The form that has the manifest's version, or else any version. */
function inUse({ version, spelling }: Spelled, tags: string[]) {
  const forms = formsOf(spelling);
  return (
    forms.find(({ prefix }) => tags.includes(prefix + version)) ??
    forms.find(({ prefix }) => versionTags(tags, prefix).length)
  );
}

/** Each component's tag prefix: as its tags have it, or else as its siblings' do, or else `name/v`. */
export function prefixesOf(components: Spelled[], tags: string[], config: string): string[] {
  const found = components.map((component) => inUse(component, tags));
  const habit = found.find((form) => form?.name);
  return components.map(({ key, version, spelling }, at) => {
    const forms = formsOf(spelling);
    const likeOthers = forms.find(({ mark, v }) => mark === habit?.mark && v === habit.v);
    const prefix = found[at]?.prefix ?? spelling.forGo ?? (likeOthers ?? forms[0])?.prefix ?? "";
    // Taken for a new component, it would get its old version a second time, on unreleased commits.
    const names = spelling.names.filter(Boolean).map((name) => RegExp.escape(name));
    const otherwise = new RegExp(`^(.*[/-])?(${names.join("|") || "(?!)"})\\W*v?${RegExp.escape(version)}$`, "i");
    const isOthers = (tag: string) =>
      found.some((form, other) => other !== at && form && tag === form.prefix + version);
    const tag = tags.includes(prefix + version)
      ? undefined
      : tags.find((each) => otherwise.test(each) && !isOthers(each) && !found[at]);
    if (tag) {
      throw new UsageError(
        `${key} would be tagged ${prefix}${version}, but that version is ${tag} already. Set component, tag-separator and include-v-in-tag to match.`,
        { file: config },
      );
    }
    return prefix;
  });
}
