// A build that copies .git has no key, since every commit changes that folder.
import { cleanPath, ignoreRules } from "../dockerfile/patterns.ts";
import { unlessUnresolved } from "../dockerfile/unresolved.ts";
import type { Checkout } from "../inference/checkout.ts";
import { ignoreFileOf } from "../inference/docker.ts";
import type { Image } from "./entries.ts";

/** What a build asks git, and the stamp that says the same. */
const STAMPS: [command: RegExp, argument: string][] = [
  [/git describe/, 'GIT_DESCRIBE: "{{describe}}"'],
  [/git rev-parse --short|%h/, 'GIT_SHA: "{{sha}}"'],
  [/git rev-parse (?!--short|--abbrev)|%H/, 'GIT_COMMIT: "{{commit}}"'],
];
const USUAL_STAMP = 'GIT_COMMIT: "{{commit}}"';

export function gitWarnings(checkout: Checkout, { name, statement, needs }: Image): string[] {
  const copy = needs?.sources.find(({ path, context }) => !context && /^(\.git(\/.*|\*)?|\*|)$/.test(cleanPath(path)));
  const ignored = unlessUnresolved(() => ignoreFileOf(checkout, { ...statement, buildArgs: [], contexts: new Map() }));
  if (!copy || statement.context || unlessUnresolved(() => ignoreRules(ignored ?? "")(".git/HEAD"))) return [];
  const commands = needs?.steps.map(({ instruction }) => instruction.rest + instruction.body).join("\n") ?? "";
  const asked = STAMPS.filter(([command]) => command.test(commands)).map(([, argument]) => argument);
  const stamps = (asked.length ? asked : [USUAL_STAMP]).map((argument) => argument.replace(/^\w+/, '"$&"')).join(", ");
  const fix = cleanPath(copy.path).startsWith(".git") ? "Remove that copy" : "List .git in .dockerignore";
  return [
    `${name} copies .git (${statement.dockerfile}:${copy.line}), so it has no key and is never reused. ${fix}. If the build needs the commit, pass it as a stamp: "build_args": { ${stamps} }.`,
  ];
}
