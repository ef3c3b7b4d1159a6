// Each verb of component-release, under the rules that the repository is released by.
import { Repository } from "../hosts/git/repository.ts";
import type { ComponentOptions, PrepareOptions, PublishOptions } from "./components/files.ts";
import { rulesOf, sentenceFor } from "./components/rules.ts";

interface Result {
  report: string;
}

async function byRules<Own extends Result>(
  options: ComponentOptions,
  verb: (repository: Repository, areTheirs: boolean) => Promise<Own>,
) {
  const repository = await Repository.require();
  const rules = await rulesOf(repository, options);
  const result = await verb(repository, rules.name === "release-please");
  const report = `${result.report}\n\n${sentenceFor(rules)}`;
  return { ...result, report, summary: () => report };
}

async function preparing(repository: Repository, areTheirs: boolean, options: PrepareOptions) {
  if (areTheirs) return (await import("./please/prepare.ts")).prepare(repository, options);
  return (await import("./components/prepare.ts")).prepare(options);
}

async function publishing(repository: Repository, areTheirs: boolean, options: PublishOptions) {
  if (areTheirs) return (await import("./please/publish.ts")).publish(repository, options);
  return (await import("./components/publish.ts")).publish(options);
}

export const plan = (options: ComponentOptions) =>
  byRules(options, async (repository, areTheirs) =>
    areTheirs
      ? (await import("./please/prepare.ts")).plan(repository, options)
      : (await import("./components/plan.ts")).plan(options),
  );

export const prepare = (options: PrepareOptions) =>
  byRules(options, (repository, areTheirs) => preparing(repository, areTheirs, options));

export const publish = (options: PublishOptions) =>
  byRules(options, (repository, areTheirs) => publishing(repository, areTheirs, options));

export const release = (options: PrepareOptions & PublishOptions) =>
  byRules(options, async (repository, areTheirs) => {
    const published = await publishing(repository, areTheirs, options);
    const prepared = await preparing(repository, areTheirs, options);
    return {
      outputs: { ...prepared.outputs, ...published.outputs },
      report: `${published.report}\n\n${prepared.report}`,
    };
  });
