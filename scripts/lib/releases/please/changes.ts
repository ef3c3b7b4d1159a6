// Reads a commit's message as Release Please does, by the same grammar. One message may hold several changes.
import { type Body, type Footer, type Message, type Node, parser } from "@conventional-commits/parser";
import { formatVersion, parseVersion } from "./version.ts";

export interface Change {
  /** Empty for one that no commit made. */
  commit: string;
  type: string;
  scope: string;
  subject: string;
  /** What to tell of it, if it breaks. */
  breaking?: string;
  releaseAs?: string;
  /** The issues that its footers name. */
  issues: string[];
}

/** The grammar takes time by the square of a message's lines. */
const MOST_LINES = 1000;
const ANOTHER_CHANGE = /\n\n(?=(?:feat|fix|docs|style|refactor|perf|test|build|ci|chore|revert)(?:\(.{0,200}?\))?: )/;

const childrenOf = (node: Node): Node[] => ("children" in node ? (node.children as Node[]) : []);
const below = (node: Node): Node[] => [node, ...childrenOf(node).flatMap(below)];
const textOf = (node: Node | undefined) => (node && "value" in node ? `${node.value}` : "");
const valuesBelow = (node: Node, type: string) =>
  below(node)
    .filter((each) => each.type === type)
    .map(textOf);
const firstBelow = (node: Node, type: string) => valuesBelow(node, type)[0] ?? "";

/** Its first paragraph on one line, but a list or a heading in it indented below that. */
function asNote(text: string): string {
  const lines = text.split("\n\n", 1).join().split("\n");
  const listAt = lines.findIndex((line, at) => at > 0 && /^(#### |[*-] )/.test(line));
  if (listAt < 0) return lines.join(" ").trim();
  const list = lines.slice(listAt).map((line) => `    ${line}`);
  return [lines.slice(0, listAt).join(" ").trim(), ...list].join("\n").trim();
}

function breakingInBody(body: Body | undefined): string | undefined {
  const nodes = body ? childrenOf(body) : [];
  const marker = nodes.findIndex(({ type }) => type === "breaking-change");
  const rest = nodes.slice(marker).filter(({ type }) => type === "text" || type === "newline");
  return marker < 0 ? undefined : rest.map(textOf).join("");
}

function breakingIn(message: Message, footers: Footer[], subject: string): string | undefined {
  const [summary, ...others] = message.children;
  const inFooter = footers.findLast((footer) => firstBelow(footer, "breaking-change").startsWith("BREAKING"));
  const text =
    (inFooter &&
      valuesBelow(inFooter, "text")
        .map((line) => line.trim())
        .join(" ")) ??
    breakingInBody(others.find((node) => node.type === "body")) ??
    (summary && firstBelow(summary, "breaking-change") ? subject : undefined);
  return text ? asNote(text) : undefined;
}

/** A footer such as `fix(api): …` is a change of its own. So is any other, whose type no section shows. */
function changeInFooter(footer: Footer, commit: string): Change[] {
  const type = firstBelow(footer, "type");
  if (!type || firstBelow(footer, "separator") !== ":") return [];
  const subject = firstBelow(footer, "text");
  const breaking = firstBelow(footer, "breaking-change") ? subject : undefined;
  return [{ commit, type, scope: firstBelow(footer, "scope"), subject, breaking, issues: [] }];
}

function issueIn(footer: Footer): string[] {
  const marked = firstBelow(footer, "separator") + (valuesBelow(footer, "text").at(-1) ?? "");
  return /^(?: #|:#)(\d+)$/.exec(marked)?.slice(1) ?? [];
}

function changesInPart(text: string, commit: string): Change[] {
  const message = parser(text);
  const [summary = message] = message.children;
  const footers = message.children.filter((node) => node.type === "footer");
  const subject = firstBelow(summary, "text");
  const asked = footers.find((footer) => firstBelow(footer, "type").toLowerCase() === "release-as");
  const version = asked && parseVersion(firstBelow(asked, "text"));
  const own: Change = {
    commit,
    type: firstBelow(summary, "type"),
    scope: firstBelow(summary, "scope"),
    subject,
    breaking: breakingIn(message, footers, subject),
    releaseAs: version && formatVersion(version),
    issues: footers.flatMap(issueIn),
  };
  return [...footers.flatMap((footer) => changeInFooter(footer, commit)), own];
}

function partsOf(message: string, splitsParagraphs: boolean): string[] {
  const [first = [], ...nested] = message.split("BEGIN_NESTED_COMMIT").map((part) => part.split("END_NESTED_COMMIT"));
  const outer = [first, ...nested.map(([, ...after]) => after)].flat().join("");
  const paragraphs = splitsParagraphs ? outer.split(ANOTHER_CHANGE) : [outer];
  return [...paragraphs, ...nested.map(([inner = ""]) => inner)].filter((part) => part.trim());
}

export const looksReleasable = (subject: string): boolean =>
  /^((feat|fix|perf|revert)(\([^()]*\))?|\w+(\([^()]*\))?(?=!))!?: /.test(subject);

/** `unread` has the first lines of the parts that look conventional, and that the grammar refuses further down. */
export function changesIn(
  message: string,
  commit: string,
  splitsParagraphs = true,
): { changes: Change[]; unread: string[] } {
  const changes: Change[] = [];
  const unread: string[] = [];
  const text = message.replaceAll("\r\n", "\n").split("\n", MOST_LINES).join("\n");
  for (const part of partsOf(text, splitsParagraphs)) {
    try {
      changes.push(...changesInPart(part, commit));
    } catch {
      const [line = ""] = part.trim().split("\n", 1);
      if (looksReleasable(line)) unread.push(line);
    }
  }
  return { changes, unread };
}

/** What a pull request's description says in place of its commit's message. */
export const overrideIn = (description: string): string | undefined =>
  description.split("BEGIN_COMMIT_OVERRIDE")[1]?.split("END_COMMIT_OVERRIDE")[0]?.trim() || undefined;
