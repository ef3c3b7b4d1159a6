import { existsSync } from "node:fs";
import { posix } from "node:path";
import { isRecord, recordAt } from "../core/files/data.ts";
import { UsageError } from "../core/messages/errors.ts";
import { log } from "../core/messages/log.ts";
import { count } from "../core/messages/words.ts";
import { TARGET_POLICY } from "../core/script/event.ts";
import type { Repository } from "../hosts/git/repository.ts";
import { checkCatalog, type Surroundings } from "../images/checks/catalog-check.ts";
import { describedFor } from "../images/pipeline/situation.ts";
import type { Catalog } from "../images/plan/catalog.ts";
import { readCatalog } from "../images/plan/catalog.ts";
import { CONFIG_NAMES } from "../images/plan/inputs.ts";
import { suiteContextOf } from "../images/plan/target.ts";
import { resolveImages } from "../images/specs/resolve.ts";
import { NO_SETTINGS } from "../images/specs/settings.ts";
import { asPullRequest, asPushTo, asRelease, readTrigger } from "../images/specs/trigger.ts";
import { checkSetUp } from "../releases/by-rules.ts";
import { RULES } from "../releases/components/inputs.ts";
import { checkCalls, type Finding } from "./call-checks.ts";
import { type Call, findCalls } from "./callers.ts";
import { systemOf } from "./migration/systems.ts";
import { findRivals } from "./rivals.ts";
import { survey } from "./survey.ts";

/** An input's value where the file states it, rather than an expression that only a run can work out. */
function literal(call: Call, name: string, fallback: string): string | undefined {
  const value = `${recordAt(call.holder, "with")[name] ?? fallback}`;
  return value.includes("${{") ? undefined : value;
}

async function checkComponents(call: Call, repository: Repository): Promise<Finding[]> {
  const given = recordAt(call.holder, "with");
  const names = ["config", "manifest", "rules", "release-type", "package-path", "settings"];
  const isOpen = names.some((name) => literal(call, name, "") === undefined);
  if (isOpen || given["working-directory"]) return [];
  const text = (name: string) => literal(call, name, "") || undefined;
  await checkSetUp(repository, {
    config: text("config") ?? ".github/release-please-config.json",
    manifest: text("manifest") ?? ".github/release-please-manifest.json",
    rules: RULES.find((name) => name === given.rules),
    releaseType: text("release-type"),
    packagePath: text("package-path"),
    settings: text("settings"),
  });
  return [];
}

function missingSuite(folder: unknown, suite: string): string | undefined {
  const script = posix.join(`${folder || "."}`, "tests", suite, "run.sh");
  return existsSync(script) ? undefined : `The suite ${suite} has no ${script}.`;
}

async function checkImages(config: string, around: Surroundings): Promise<Finding[]> {
  const catalog = await readCatalog(config);
  return [
    ...(await checkCatalog(catalog, around)),
    ...checkImageSuites(catalog),
    ...(await checkRules(catalog, around)),
  ];
}

/** What only some event would show: a rule that gives no valid tag, or two images that would take the same one. */
async function checkRules(catalog: Catalog, { repository, owner = "owner" }: Surroundings): Promise<Finding[]> {
  if (catalog.format === 1 || !(await repository.commit("HEAD"))) return [];
  const read = await describedFor(catalog, await readTrigger({ all: false }, repository), repository);
  const here = { ...read, repository: `${owner}/repository` };
  const findings = new Map<string, Finding>();
  // The caller may not listen for a pull request or a tag at all.
  const samples = [asPushTo(here.defaultBranch, here), asPullRequest(1, here), asRelease("v1.2.3", here)];
  for (const [at, trigger] of samples.entries()) {
    try {
      for (const warning of resolveImages(catalog, trigger, NO_SETTINGS).warnings)
        findings.getOrInsert(warning.message, { ...warning, isWarning: true });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      findings.getOrInsert(error.message, { message: error.message, location: error.location, isWarning: at > 0 });
    }
  }
  return [...findings.values()];
}

function checkImageSuites({ targets, source }: Catalog): Finding[] {
  return targets.flatMap((target) => {
    const { section, name, fields } = target;
    const suites = fields.source_repo ? [] : (fields.tests ?? []);
    return suites.flatMap((suite, at) => {
      const message = missingSuite(suiteContextOf(target), suite);
      return message ? { message, location: source.locate([section, name, "tests", at]) } : [];
    });
  });
}

function checkSuites(call: Call): Finding[] {
  const [suites, folder] = [literal(call, "suites", "[]"), literal(call, "test_context", ".")];
  if (!suites || !folder || literal(call, "source_repo", "") !== "") return [];
  const location = call.data.locate([...call.at, "with", "suites"]);
  const names = /^\s*\[\s*("[^"\\]*"\s*,\s*)*("[^"\\]*"\s*)?\]\s*$/.test(suites)
    ? suites.match(/"[^"]*"/g)?.map((name) => name.slice(1, -1))
    : ["\0"];
  if (names?.includes("\0")) return [{ message: `suites must be a JSON list, such as '["smoke"]'.`, location }];
  return (names ?? []).flatMap((suite) => missingSuite(folder, suite) ?? []).map((message) => ({ message, location }));
}

/** It still works, and may have no counterpart. */
const leftBehind = ({ source, path, data, at }: Call): Finding => ({
  message: `This still calls ${source}/${path}. \`slipway sync migrate\` moves it, or says why not.`,
  location: data.locate([...at, "uses"], "key"),
  isWarning: true,
});

/** No finding: the repository may be private, or have its policy, and neither shows offline. */
function warnOfTargetEvent(calls: Call[]): void {
  for (const data of new Set(calls.map((call) => call.data))) {
    const on = isRecord(data.value) ? data.value.on : undefined;
    const events = isRecord(on) ? Object.keys(on) : [on].flat();
    if (events.includes("pull_request_target"))
      log.warning(TARGET_POLICY, data.locate(["on", "pull_request_target"], "key"));
  }
}

export async function doctor({ source }: { source?: string }) {
  const around = await survey();
  const { calls, others, unreadable } = await findCalls(source);
  const to = (pattern: RegExp) => calls.filter(({ path }) => pattern.test(path));
  const configs = to(/\/(images\.yaml|plan\.yaml|plan|detect-changes)$/).flatMap(
    (call) => literal(call, "config", CONFIG_NAMES[0]) ?? [],
  );
  const checks = [
    ...[...new Set([...configs, ...(CONFIG_NAMES.some((name) => existsSync(name)) ? [CONFIG_NAMES[0]] : [])])].map(
      (config) => checkImages(config, { ...around, isBuiltBySlipway: to(/\/images\.yaml$/).length > 0 }),
    ),
    ...to(/\/component-release(\.yaml)?$/).map((call) => checkComponents(call, around.repository)),
  ];
  const inConfigs = await Promise.all(
    checks.map((check) => check.catch((error) => (error instanceof UsageError ? [error] : Promise.reject(error)))),
  );
  const all: Finding[] = [
    ...unreadable,
    ...checkCalls(calls),
    ...others.filter((call) => call.path && systemOf(call)).map(leftBehind),
    ...to(/\/integration-test\.yaml$/).flatMap(checkSuites),
    ...inConfigs.flat(),
    ...(await findRivals(calls, around)),
  ];
  for (const { message, location, isWarning } of all) log[isWarning ? "warning" : "error"](message, location);
  const findings = all.filter(({ isWarning }) => !isWarning);
  warnOfTargetEvent(calls);
  if (!calls.length) log.notice("No workflow here calls Slipway. If it goes by another name, pass --source.");
  return {
    outputs: { findings: findings.length },
    report: `${count(findings.length, "finding")} in ${count(calls.length, "call")} of Slipway.`,
    failed: findings.length > 0,
  };
}
