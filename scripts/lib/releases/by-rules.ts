// Each verb of component-release, under the rules that the repository is released by.
import { Repository } from "../hosts/git/repository.ts";
import { withAppConfig } from "./components/app-config.ts";
import type { ComponentOptions, PrepareOptions, PublishOptions } from "./components/files.ts";
import { rulesOf, sentenceFor } from "./components/rules.ts";

interface Run<Options> {
  repository: Repository;
  options: Options;
  /** Release Please's rules apply. */
  areTheirs: boolean;
}

async function byRules<Options extends ComponentOptions, Result extends { report: string }>(
  given: Options,
  verb: (run: Run<Options>) => Promise<Result>,
) {
  const repository = await Repository.require();
  const options = await withAppConfig(given);
  const rules = await rulesOf(repository, options);
  const result = await verb({ repository, options, areTheirs: rules.name === "release-please" });
  const report = `${result.report}\n\n${sentenceFor(rules)}`;
  return { ...result, report, summary: () => report };
}

async function planning({ repository, options, areTheirs }: Run<ComponentOptions>) {
  if (areTheirs) return (await import("./please/prepare.ts")).plan(repository, options);
  return (await import("./components/plan.ts")).plan(options);
}

async function preparing({ repository, options, areTheirs }: Run<PrepareOptions>) {
  if (areTheirs) return (await import("./please/prepare.ts")).prepare(repository, options);
  return (await import("./components/prepare.ts")).prepare(options);
}

async function publishing({ repository, options, areTheirs }: Run<PublishOptions>) {
  if (areTheirs) return (await import("./please/publish.ts")).publish(repository, options);
  return (await import("./components/publish.ts")).publish(options);
}

async function releasing(run: Run<PrepareOptions & PublishOptions>) {
  const published = await publishing(run);
  const prepared = await preparing(run);
  return {
    outputs: { ...prepared.outputs, ...published.outputs },
    report: `${published.report}\n\n${prepared.report}`,
  };
}

export const plan = (options: ComponentOptions) => byRules(options, planning);
export const prepare = (options: PrepareOptions) => byRules(options, preparing);
export const publish = (options: PublishOptions) => byRules(options, publishing);
export const release = (options: PrepareOptions & PublishOptions) => byRules(options, releasing);

/** Throws what a run would say of the config and the manifest. */
export async function checkSetUp(repository: Repository, given: ComponentOptions): Promise<void> {
  const options = await withAppConfig(given);
  const tags = await repository.list(["tag", "--list"]);
  if ((await rulesOf(repository, options, { isOffline: true })).name === "slipway") {
    await (await import("./components/config.ts")).readComponents(options.config, options.manifest, tags);
    return;
  }
  const { config } = await (await import("./please/standing.ts")).readSetUp(repository, options);
  (await import("./please/packages.ts")).packagesOf(config, tags);
}
