import { parseDataFile } from "../core/files/data-file.ts";
import { byName, fields, mustBe } from "../core/files/shape.ts";
import { requireTextFile } from "../core/files/text-file.ts";
import { log } from "../core/messages/log.ts";
import { sameName } from "../core/messages/words.ts";
import { globs } from "../core/paths/globs-shape.ts";
import { selectPaths } from "../core/paths/patterns.ts";
import { isReadOnlyFork, pullNumber, TARGET_POLICY } from "../core/script/event.ts";
import { connect, type GitHub } from "../hosts/github/client.ts";
import { graphql } from "../hosts/github/graphql.ts";
import { changeLabels } from "../hosts/github/labels.ts";
import { getPull, pullFiles } from "../hosts/github/pulls.ts";

interface Options {
  pr?: number;
  dryRun: boolean;
}

const DEFAULT_RULES = { "do-not-notify": { only: [".github"] } };
const rulesShape = byName(fields({ any: globs, only: globs }, { any: ["docs/**"] }), DEFAULT_RULES);

async function readRules(path: string | undefined): Promise<ReturnType<typeof rulesShape.check>> {
  if (!path) return DEFAULT_RULES;
  const text = requireTextFile(path);
  const file = await parseDataFile(text);
  const rules = rulesShape.check(file.value, file, []);
  for (const [label, rule] of Object.entries(rules))
    if (!rule.any && !rule.only) throw mustBe("a rule with any or only", rule, { any: ["docs/**"] }, file, [label]);
  return rules;
}

async function apply(github: GitHub, number: number, wanted: string[], unwanted: string[], dryRun: boolean) {
  const { labels } = await getPull(github, number);
  const has = (name: string) => labels.some((label) => sameName(label, name));
  const [added, removed] = [wanted.filter((name) => !has(name)), unwanted.filter(has)];
  const readOnly = isReadOnlyFork();
  if (readOnly) log.notice(`Only pull_request_target can label a fork's pull request. ${TARGET_POLICY}`);
  if (!dryRun && !readOnly) await changeLabels(github, number, added, removed);
  const changes = [...added.map((name) => `+${name}`), ...removed.map((name) => `-${name}`)].join(", ");
  return {
    outputs: { added, removed },
    report: `#${number}${dryRun || readOnly ? " would get" : ""}: ${changes || "no change"}`,
  };
}

export async function labelByPaths({ pr, rules: path, dryRun }: Options & { rules?: string }) {
  const [number, rules, github] = [pullNumber(pr), await readRules(path), await connect("label the pull request")];
  const { paths, complete } = await pullFiles(github, number);
  const applies = ([, { any, only }]: [string, (typeof rules)[string]]) =>
    (!any || paths.some(selectPaths(any, paths))) &&
    (!only || (complete && paths.length > 0 && paths.every(selectPaths(only, paths))));
  const names = (holds: boolean) => Object.entries(rules).flatMap((rule) => (applies(rule) === holds ? rule[0] : []));
  return apply(github, number, names(true), names(false), dryRun);
}

const LINKED = `query ($owner: String!, $repo: String!, $number: Int!) {
  repository(owner: $owner, name: $repo) { pullRequest(number: $number) {
    closingIssuesReferences(first: 50) { nodes { repository { nameWithOwner } labels(first: 100) { nodes { name } } } }
  } }
}`;

interface Linked {
  repository: {
    pullRequest: {
      closingIssuesReferences: {
        nodes: { repository: { nameWithOwner: string }; labels: { nodes: { name: string }[] } }[];
      };
    };
  };
}

export async function copyLinkedLabels({ pr, except, dryRun }: Options & { except: string[] }) {
  const [number, github] = [pullNumber(pr), await connect("label the pull request")];
  const { nodes } = (await graphql<Linked>(github, LINKED, { ...github.repo, number })).repository.pullRequest
    .closingIssuesReferences;
  // The author chooses what to link, and in a repository of their own could choose the labels too.
  const names = nodes
    .filter(({ repository }) => sameName(repository.nameWithOwner, github.slug))
    .flatMap(({ labels }) => labels.nodes.map(({ name }) => name));
  return apply(
    github,
    number,
    [...new Set(names)].filter((name) => !except.some((other) => sameName(name, other))),
    [],
    dryRun,
  );
}
