import { join } from "node:path";
import { log } from "../../core/messages/log.ts";
import { code, escapeMarkdown, table } from "../../core/messages/markdown.ts";
import { count, printable } from "../../core/messages/words.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { folderOf, PREVIEWS } from "../pages/site.ts";
import { readSource } from "../shared/source.ts";
import { externalProblem } from "./external.ts";
import { type Reference, readPage } from "./html.ts";
import { judge, type Site } from "./internal.ts";

interface Options {
  source: string;
  exclude: string[];
  pr?: number;
  url?: string;
  external: boolean;
  ignore: string[];
}

type Place = Reference & { file: string };

const MOST_ANNOTATIONS = 10;

function readSite({ source, exclude, pr, url = "https://site.invalid/" }: Options): Site {
  const files = readSource(source, exclude).filter(({ path }) => pr !== undefined || !path.startsWith(`${PREVIEWS}/`));
  const pages = files.filter(({ path }) => /\.html?$/i.test(path)).sort((a, b) => (a.path < b.path ? -1 : 1));
  return {
    url: new URL(url.replace(/\/*$/, "/") + folderOf(pr)),
    isPreview: pr !== undefined,
    files: new Set(files.map(({ path }) => path.normalize())),
    pages: new Map(pages.map(({ path, read }) => [path.normalize(), readPage(read().toString())])),
  };
}

export async function checkLinks(options: Options) {
  const site = readSite(options);
  const ignored = options.ignore.map((text) => new RegExp(`^${text.split(/\*+/).map(RegExp.escape).join(".*")}$`));
  const broken: (Place & { problem: string })[] = [];
  const [rootAbsolute, external] = [[] as Place[], new Map<string, Place[]>()];
  let total = 0;
  for (const [path, page] of site.pages) {
    for (const reference of page.references.filter(({ url }) => !ignored.some((pattern) => pattern.test(url)))) {
      const [verdict, place] = [judge(site, path, reference.url), { ...reference, file: join(options.source, path) }];
      total++;
      if (!verdict) continue;
      if ("broken" in verdict) broken.push({ ...place, problem: verdict.broken });
      else if ("external" in verdict) external.getOrInsert(verdict.external, []).push(place);
      else rootAbsolute.push(place);
    }
  }
  await mapLimited(options.external ? [...external] : [], 8, async ([url, places]) => {
    const problem = await externalProblem(url);
    if (problem) broken.push(...places.map((place) => ({ ...place, problem })));
  });

  const [first] = rootAbsolute;
  if (first) {
    const others = rootAbsolute.length > 1 ? `, like ${rootAbsolute.length - 1} more,` : "";
    log.warning(
      `${first.url}${others} starts at the host's root. Built the same way, it would break under ${PREVIEWS}/pr-N/.`,
      first,
    );
  }
  const sentence = ({ kind, url, problem }: (typeof broken)[number]) => `The ${kind} ${printable(url)} ${problem}.`;
  for (const finding of broken.slice(0, MOST_ANNOTATIONS)) log.error(sentence(finding), finding);
  const headline = `${broken.length} broken of ${count(total, "link")} in ${count(site.pages.size, "page")}.`;
  const rows = () =>
    broken.map(({ file, line, url, problem }) => [code(`${file}:${line}`), code(url), escapeMarkdown(problem)]);
  return {
    outputs: { broken: broken.length },
    report: [
      headline,
      ...broken.map((finding) => `${printable(finding.file)}:${finding.line}: ${sentence(finding)}`),
    ].join("\n"),
    summary: () => (broken.length ? `${headline}\n\n${table(["Place", "Address", "Problem"], rows())}` : headline),
    failed: broken.length > 0,
  };
}
