import { lstatSync, readFileSync } from "node:fs";
import { newTextFile, writeTextFile } from "../core/files/text-file.ts";
import { UsageError } from "../core/messages/errors.ts";
import { columns, didYouMean } from "../core/messages/words.ts";
import { type Discovery, discoverImages, imagesFile } from "../images/discovery/discover.ts";
import { CONFIG_NAMES } from "../images/plan/inputs.ts";
import { type Call, findCalls, isAmong, WORKFLOWS } from "./callers.ts";
import { planCi } from "./ci/plan.ts";
import { checksToRequire, ciSections } from "./ci/report.ts";
import { Fitting, type Inputs } from "./fitting.ts";
import { comparisonSections, imageSections, section } from "./image-report.ts";
import { buildsImages } from "./image-runs.ts";
import { resolvePin } from "./pin.ts";
import { needsOf, renderCaller, renderRelay } from "./render.ts";
import { signsOf } from "./signs.ts";
import { homeOf, survey } from "./survey.ts";
import { PLACEHOLDER, readTemplates, TEMPLATES, type Template } from "./templates.ts";

interface Options {
  source?: string;
  ref?: string;
  offline: boolean;
  verify?: boolean;
  dryRun: boolean;
}

/** Writes files that do not exist yet, and keeps the record. A file that exists is never written, whoever made it. */
class Writer {
  readonly rows: string[][] = [];
  readonly written: string[] = [];

  constructor(private readonly dryRun: boolean) {}

  /** `others` are more names under which it may be there already. */
  write(path: string, text: string, others: readonly string[]): boolean {
    const taken = [path, ...others].find((name) => lstatSync(name, { throwIfNoEntry: false }));
    this.rows.push(taken ? ["kept", taken] : [this.dryRun ? "would write" : "wrote", path]);
    if (taken) return false;
    this.written.push(path);
    if (!this.dryRun) writeTextFile(newTextFile(path, text));
    return true;
  }
}

const otherEnding = (path: string) => path.replace(/\.ya?ml$/, (ending) => (ending === ".yml" ? ".yaml" : ".yml"));
const usesImages = ({ text }: Template) => /workflows\/(images|plan)\.yaml@/.test(text);

function templateNamed(wanted: string, templates: Template[]): Template {
  const found = templates.find(({ name }) => name === wanted.replace(/\.ya?ml$/, ""));
  if (found) return found;
  const names = templates.map(({ name }) => name);
  throw new UsageError(
    `There is no template ${wanted}.${didYouMean(wanted, names)} The templates are ${names.join(", ")}.`,
  );
}

/** Where a workflow of the repository's own has the name, the caller goes beside it. */
function pathFor({ name }: Template, calls: Call[]): string {
  const usual = `${WORKFLOWS}/${name}.yaml`;
  const taken = [usual, otherEnding(usual)].find((path) => lstatSync(path, { throwIfNoEntry: false }));
  const isAnothers = (name === "images" || name === "ci") && taken && !calls.some(({ file }) => file.name === taken);
  return isAnothers ? `${WORKFLOWS}/slipway-${name}.yaml` : usual;
}

const NO_IMAGES: Discovery = { images: [], file: imagesFile([]), passedOver: [], warnings: [], comparisons: [] };

/** With no name, all that fit. */
export async function install(wanted: string | undefined, options: Options) {
  if (options.verify && options.dryRun)
    throw new UsageError("--verify runs what was written, so it does not go with --dry-run.");
  const surveyed = await survey();
  const { repository, checkout } = surveyed;
  const templates = readTemplates();
  const asked = wanted === undefined ? undefined : templateNamed(wanted, templates);
  // A repository that calls Slipway already gets no second version of it.
  const { calls } = await findCalls(options.source);
  const current = calls.find(({ ref }) => ref !== PLACEHOLDER.ref);
  const pin = await resolvePin({ source: options.source ?? current?.source, ref: options.ref ?? current?.ref });

  const defaultBranch = (await repository.defaultBranch())?.replace(/^origin\//, "") ?? repository.branch ?? "main";
  const looksForImages = (!asked || usesImages(asked)) && !CONFIG_NAMES.some((name) => checkout.files.has(name));
  const looksForChecks = !asked || asked.name === "ci";
  const reach = { mayFetch: (looksForImages || looksForChecks) && !options.offline, mayKeep: !options.dryRun };
  const home = await homeOf(surveyed, defaultBranch, isAmong(calls), reach);
  const discovery = looksForImages
    ? await discoverImages(checkout, home, isAmong(calls.filter(buildsImages)))
    : NO_IMAGES;
  const ci = looksForChecks ? await planCi(checkout, home, isAmong(calls)) : undefined;
  const hasChecks = Object.keys(ci?.jobs ?? {}).length > 0;
  const refs = await repository.list(["for-each-ref", "--format=%(refname)", "refs/heads", "refs/remotes"]);
  const fitting = new Fitting({
    files: checkout.files,
    branches: refs.map((ref) => ref.replace(/^refs\/(heads|remotes\/[^/]+)\//, "")),
    signs: signsOf(checkout, discovery, hasChecks),
    called: templates
      .map(({ name }) => name)
      .filter((name) => calls.some(({ path }) => path === `${WORKFLOWS}/${name}.yaml`)),
  });
  const { chosen, suggested } = asked
    ? { chosen: new Map<Template, Inputs>([[asked, (await fitting.first(asked.fits)) ?? {}]]), suggested: [] }
    : await fitting.choose(templates);

  const [writer, needs] = [new Writer(options.dryRun), [] as string[]];
  const aboutChecks: string[] = [];
  for (const [template, inputs] of chosen) {
    const path = pathFor(template, calls);
    const carried = template.name === "images" ? discovery.caller : undefined;
    const planned = template.name === "ci" && hasChecks ? ci : undefined;
    const caller = renderCaller(template, inputs, { pin, defaultBranch, carried, jobs: planned?.jobs });
    const elsewhere = calls
      .filter((call) => call.path === `${WORKFLOWS}/${template.name}.yaml`)
      .map(({ file }) => file.name);
    if (writer.write(path, caller, [otherEnding(path), ...elsewhere])) {
      needs.push(...(planned ? [checksToRequire(planned)] : needsOf(template, caller, carried)));
      if (planned) aboutChecks.push(...ciSections(planned));
    }
    for (const [extra, name] of Object.entries(template.files ?? {})) {
      const content = readFileSync(`${TEMPLATES}/${name}`, "utf8").replaceAll(PLACEHOLDER.source, pin.source);
      writer.write(extra, content, [otherEnding(extra)]);
    }
  }
  const imagesCaller = writer.written.find((path) => path.endsWith("images.yaml"));
  if (discovery.relay && imagesCaller) {
    const relay = renderRelay(templateNamed("relay-release", templates), discovery.relay, imagesCaller, pin);
    const path = `${WORKFLOWS}/relay-release.yaml`;
    writer.write(path, relay, [otherEnding(path)]);
  }
  if ([...chosen.keys()].some(usesImages) && (discovery.images.length || !looksForImages))
    writer.write(CONFIG_NAMES[0], discovery.file, CONFIG_NAMES);

  const ignored = writer.written.length ? await repository.ask(["check-ignore", "--", ...writer.written]) : undefined;
  if (ignored) needs.push(`  Git ignores ${ignored.split("\n").join(" and ")}. Commit with \`git add --force\`.`);

  const advice = [
    "Nothing here calls for a workflow. `slipway sync add <name>` adds one of these:",
    ...templates.map(({ name }) => `  ${name}`),
  ].join("\n");
  const verified = options.verify
    ? await (await import("./ci/verify.ts")).verifyCi((await findCalls(pin.source)).calls)
    : undefined;
  return {
    failed: verified?.failed,
    outputs: { written: writer.written },
    report: [
      columns(writer.rows, "") || advice,
      ...imageSections(discovery),
      ...aboutChecks,
      ...section("Still to do:", needs.join("\n")),
      ...section(
        "Not written, but worth a look (`slipway sync add <name>`):",
        columns(suggested.map(({ name, caveat = "" }) => [name, caveat])),
      ),
      ...comparisonSections(discovery),
      ...(verified ? [verified.report] : []),
    ].join("\n\n"),
  };
}
