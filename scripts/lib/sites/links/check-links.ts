import { join } from "node:path";
import { log } from "../../core/messages/log.ts";
import { code, escapeMarkdown, table } from "../../core/messages/markdown.ts";
import { count, printable } from "../../core/messages/words.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { type Place, PREVIEWS } from "../pages/place.ts";
import { readSource } from "../shared/source.ts";
import type { Deployed } from "./deployed.ts";
import { externalProblem } from "./external.ts";
import { type Finding, findingsOf } from "./findings.ts";
import { siteOf } from "./site.ts";

interface Options extends Place, Deployed {
  source: string;
  exclude: string[];
  external: boolean;
  ignore: string[];
  warnOnly: boolean;
  onlyNew: boolean;
}

const MOST_ANNOTATIONS = 10;

async function checkExternal(findings: Finding[]): Promise<void> {
  const byAddress = Map.groupBy(
    findings.filter(({ external }) => external),
    ({ external = "" }) => external,
  );
  await mapLimited([...byAddress], 8, async ([url, places]) => {
    const problem = await externalProblem(url);
    for (const place of places) place.broken = problem;
  });
}

const sentence = ({ kind, url, broken }: Finding) => `The ${kind} ${printable(url)} ${broken}.`;

export async function checkLinks(options: Options) {
  const site = siteOf(await readSource(options.source, options.exclude), options);
  const ignored = options.ignore.map((text) => new RegExp(`^${text.split(/\*+/).map(RegExp.escape).join(".*")}$`));
  const findings = findingsOf(site, (url) => ignored.some((pattern) => pattern.test(url)));
  if (options.external) await checkExternal(findings);
  const placeOf = ({ path, line }: Finding) => ({ file: join(options.source, path), line });

  const [first, ...others] = findings.filter(({ rootAbsolute }) => rootAbsolute);
  if (first) {
    log.warning(
      `${first.url}${others.length ? `, like ${others.length} more,` : ""} starts at the host's root. Built the same way, it would break under ${PREVIEWS}/pr-N/.`,
      placeOf(first),
    );
  }
  const broken = findings.filter((finding) => finding.broken);
  const known =
    options.onlyNew && broken.length ? await (await import("./deployed.ts")).brokenOnMainSite(options) : undefined;
  const fresh = broken.filter(({ targets }) => !targets?.some((target) => known?.has(target)));
  for (const finding of fresh.slice(0, MOST_ANNOTATIONS))
    log[options.warnOnly ? "warning" : "error"](sentence(finding), placeOf(finding));

  const old = known ? ` The main site has ${broken.length - fresh.length} of them broken already.` : "";
  const headline = `${broken.length} broken of ${count(findings.length, "link")} in ${count(site.pages.size, "page")}.${old}`;
  const listed = [...new Set([...fresh, ...broken])].map((finding) => ({
    ...finding,
    where: Object.values(placeOf(finding)).join(":"),
  }));
  const rows = () => listed.map(({ where, url, broken = "" }) => [code(where), code(url), escapeMarkdown(broken)]);
  return {
    outputs: { broken: broken.length },
    report: [headline, ...listed.map((finding) => `${printable(finding.where)}: ${sentence(finding)}`)].join("\n"),
    summary: () => (broken.length ? `${headline}\n\n${table(["Place", "Address", "Problem"], rows())}` : headline),
    failed: fresh.length > 0 && !options.warnOnly,
  };
}
