import { existsSync, lstatSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { isMap, parseDocument } from "yaml";
import { newTextFile, writeTextFile } from "../core/files/text-file.ts";
import { UsageError } from "../core/messages/errors.ts";
import { columns, didYouMean } from "../core/messages/words.ts";
import { FileSet } from "../core/paths/file-set.ts";
import { matchPatterns, readPattern } from "../core/paths/patterns.ts";
import { Repository } from "../hosts/git/repository.ts";
import { CONFIG_NAMES } from "../images/plan/inputs.ts";
import { findCalls, markerFor, WORKFLOWS } from "./callers.ts";
import { imagesFor } from "./images-file.ts";
import { type Pin, resolvePin } from "./pin.ts";
import { type Fit, PLACEHOLDER, readTemplates, TEMPLATES, type Template } from "./templates.ts";

interface Options {
  source?: string;
  ref?: string;
  dryRun: boolean;
}

// What lies in these is not what the repository ships.
const ASIDE = /(^|\/)(node_modules|vendor|fixtures|testdata|examples?|\.devcontainer)\/|(^|\/)tests?\/.*Dockerfile/;

async function lookAround() {
  const repository = await Repository.require();
  process.chdir(repository.folder);
  const [paths, refs, remote] = await Promise.all([
    repository.list(["ls-files", "-z", "--cached", "--others", "--exclude-standard"]),
    repository.list(["for-each-ref", "--format=%(refname)", "refs/heads", "refs/remotes"]),
    repository.ask(["remote", "get-url", "origin"]),
  ]);
  const files = new FileSet({ paths: paths.filter((path) => !ASIDE.test(path)) });
  const has = (glob: string) => matchPatterns([readPattern(glob, [files])], files).length > 0;
  const branches = refs.map((ref) => ref.replace(/^refs\/(heads|remotes\/[^/]+)\//, ""));
  const holds = (fit: Fit) =>
    (fit.files ?? []).every(has) && !fit.unless?.some(has) && (!fit.branch || branches.includes(fit.branch));
  const defaultBranch = (await repository.defaultBranch())?.replace(/^origin\//, "") ?? repository.branch ?? "main";
  return { files, holds, defaultBranch, name: basename(remote ?? repository.folder, ".git") };
}

function render({ text }: Template, { source, ref, tag }: Pin, inputs: Fit["with"], defaultBranch: string): string {
  const document = parseDocument(text);
  const jobs = document.get("jobs");
  for (const { key } of inputs && isMap(jobs) ? jobs.items : []) {
    for (const [name, value] of Object.entries(inputs ?? {})) document.setIn(["jobs", key, "with", name], value);
  }
  const filled = inputs ? document.toString({ lineWidth: 0, flowCollectionPadding: false }) : text;
  const pinned = filled.replace(
    new RegExp(`${PLACEHOLDER.source}/(\\S+)@${PLACEHOLDER.ref}`, "g"),
    `${source}/$1@${ref}${tag ? ` # ${tag}` : ""}`,
  );
  return `${markerFor(source)}\n${pinned.replaceAll("branches: [main]", `branches: [${defaultBranch}]`)}`;
}

function needsOf({ name, needs }: Template, text: string): string[] {
  const named = (context: string, what: string) =>
    [...new Set(text.match(new RegExp(`(?<=\\b${context}\\.)[A-Z_]+`, "g")))]
      // The template's own words say when and why.
      .filter((each) => !needs.some((need) => need.includes(each)))
      .map((each) => `Set the ${what} ${each}.`);
  return [...needs, ...named("secrets", "secret"), ...named("vars", "variable")].map((need) => `  ${name}: ${need}`);
}

/** With no name, all that fit. A file that exists is never written, whoever made it. */
export async function install(wanted: string | undefined, options: Options) {
  const { files, holds, defaultBranch, name: repositoryName } = await lookAround();
  const templates = readTemplates();
  const chosen = templates.filter(({ name, fits }) =>
    wanted ? name === wanted.replace(/\.ya?ml$/, "") : fits.some(holds),
  );
  if (wanted && !chosen.length) {
    const names = templates.map(({ name }) => name);
    throw new UsageError(
      `There is no template ${wanted}.${didYouMean(wanted, names)} The templates are ${names.join(", ")}.`,
    );
  }
  // A repository that calls Slipway already gets no second version of it.
  const { calls } = await findCalls(options.source);
  const current = calls.find(({ ref }) => ref !== PLACEHOLDER.ref);
  const pin = await resolvePin({ source: options.source ?? current?.source, ref: options.ref ?? current?.ref });

  const [rows, needs, written] = [[] as string[][], [] as string[], [] as string[]];
  function write(path: string, text: string, taken: string | undefined): void {
    if (!taken) written.push(path);
    if (!taken && !options.dryRun) writeTextFile(newTextFile(path, text));
    rows.push(taken ? ["kept", taken] : [options.dryRun ? "would write" : "wrote", path]);
  }
  for (const template of chosen) {
    const [path, text] = [
      `${WORKFLOWS}/${template.name}.yaml`,
      render(template, pin, template.fits.find(holds)?.with, defaultBranch),
    ];
    const elsewhere = calls.find((call) => call.path === path)?.file.name;
    const taken =
      [path, path.replace(/yaml$/, "yml")].find((name) => lstatSync(name, { throwIfNoEntry: false })) ?? elsewhere;
    write(path, text, taken);
    for (const [extra, name] of Object.entries(template.files ?? {})) {
      const content = readFileSync(`${TEMPLATES}/${name}`, "utf8").replaceAll(PLACEHOLDER.source, pin.source);
      write(
        extra,
        content,
        [extra, extra.replace(/yml$/, "yaml")].find((each) => existsSync(each)),
      );
    }
    if (!taken) needs.push(...needsOf(template, text));
  }
  const images = chosen.some(({ text }) => /workflows\/(images|plan)\.yaml@/.test(text))
    ? imagesFor(files, repositoryName)
    : {};
  if (Object.keys(images).length)
    write(
      CONFIG_NAMES[0],
      `${JSON.stringify({ images }, null, 2)}\n`,
      CONFIG_NAMES.find((name) => existsSync(name)),
    );

  const advice = `Nothing here calls for a workflow. \`slipway sync add <name>\` adds one of ${templates.map(({ name }) => name).join(", ")}.`;
  return {
    outputs: { written },
    report: [
      columns(rows, "") || advice,
      ...(needs.length ? [`Still to do on GitHub:\n${needs.join("\n")}`] : []),
    ].join("\n\n"),
  };
}
