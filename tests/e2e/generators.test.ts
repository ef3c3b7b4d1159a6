import { expect, test } from "bun:test";
import { readFileSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { mustExecute, slipway } from "../support/run.ts";
import { folderWith, scratch } from "../support/scratch.ts";
import { Runner } from "./support/act.ts";
import { NODE_TOOLS } from "./support/tools.ts";

const MAIN = "https://acme.github.io/widgets/";
const PAGES = {
  "docs/index.md": "# Widgets\n\nRead the [guide](guide/setup.md#install).\n",
  "docs/guide/setup.md": "# Setup\n\n## Install\n\n![A dot](../dot.svg)\n\n```sh\nmake\n```\n",
  "docs/dot.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
};
const mkdocs = (url) => ({
  ...PAGES,
  "mkdocs.yml": `site_name: Widgets\nsite_url: ${url}\ntheme:\n  name: material\n  font: false\n`,
});

/** Each generator's files, and a command that builds them into site/ for $SITE_URL. */
const GENERATORS = {
  "MkDocs Material": [mkdocs(MAIN), "mkdocs build"],
  Sphinx: [
    {
      "docs/conf.py": 'project = "Widgets"\nextensions = ["sphinx.ext.autodoc", "sphinx.ext.viewcode"]',
      "docs/index.rst": "Widgets\n=======\n\n.. toctree::\n\n   api\n\n:ref:`genindex`\n",
      "docs/api.rst": "API\n===\n\n.. automodule:: shlex\n   :members:\n",
    },
    "sphinx-build docs site",
  ],
  VitePress: [
    {
      ...PAGES,
      "docs/.vitepress/config.mjs":
        'export default { base: new URL(process.env.SITE_URL).pathname, themeConfig: { sidebar: [{ text: "Setup", link: "/guide/setup" }] } }',
    },
    "vitepress build docs --outDir site",
  ],
  Hugo: [
    {
      "hugo.toml": 'title = "Widgets"',
      "content/posts/one.md": "---\ntitle: One\ntags: [a]\n---\n\n## Part\n\n[Here](#part)",
    },
    'hugo new theme plain && hugo --theme plain --baseURL "$SITE_URL" --destination site',
  ],
  TypeDoc: [
    {
      "tsconfig.json": { compilerOptions: { types: [], target: "es2022" }, files: ["index.ts"] },
      "index.ts":
        "/** See {@link Widget.turn}. */\nexport class Widget { turn(by: Angle) {} }\nexport enum Angle { Left }\nexport class Knob extends Widget {}",
    },
    "typedoc index.ts --out site",
  ],
  rustdoc: [
    {
      "Cargo.toml": '[package]\nname = "widgets"\nversion = "1.0.0"\nedition = "2021"',
      "src/lib.rs":
        "/// See [`Widget`].\npub trait Turn {\n    fn turn(&self);\n}\n#[derive(Clone, Debug)]\npub struct Widget;\npub type Many = Vec<Widget>;\n",
    },
    "cargo doc --no-deps && mv target/doc site",
  ],
};

test.each(Object.keys(GENERATORS))(
  "what %s builds passes the link check, as a preview and as the main site",
  async (name) => {
    const [files, build] = GENERATORS[name];
    for (const flags of [["--pr=1"], []]) {
      const cwd = folderWith(files);
      symlinkSync(`${NODE_TOOLS}/node_modules`, join(cwd, "node_modules"));
      const env = {
        SITE_URL: flags.length ? `${MAIN}previews/pr-1/` : MAIN,
        RUSTUP_HOME: process.env.RUSTUP_HOME ?? `${homedir()}/.rustup`,
      };
      await mustExecute(["sh", "-c", build], { cwd, env });
      const { stdout } = await slipway(cwd, [
        "pages-preview",
        "check-links",
        "--source=site",
        `--url=${MAIN}`,
        ...flags,
      ]);
      expect(stdout).toMatch(/^0 broken of \d\d+ links/);
    }
  },
);

/** The status of each request that a browser makes of the server for the page. */
async function visit(runner, path) {
  const log = join(scratch(), "net.json");
  const flags = [
    "--headless",
    "--no-sandbox",
    `--user-data-dir=${scratch()}`,
    `--log-net-log=${log}`,
    "--virtual-time-budget=5000",
  ];
  const html = await mustExecute(["chromium", ...flags, "--dump-dom", runner.url + path]);
  const requests = Map.groupBy(JSON.parse(readFileSync(log, "utf8")).events, ({ source }) => source.id).values();
  const answers = requests.flatMap((events) => {
    const url = events.find(({ params }) => params?.method && params.initiator && params.url)?.params;
    const status = events.findLast(({ params }) => `${params?.headers?.[0]}`.startsWith("HTTP/"))?.params.headers[0];
    // The browser's own calls home have no page that asks for them.
    return url && (url.url.startsWith(runner.url) || url.initiator === runner.url) ? [[url.url, status]] : [];
  });
  return { html, answers: [...answers] };
}

test("a MkDocs Material project goes from sync init to a preview that a browser loads with no failed request", async () => {
  using runner = new Runner();
  const repo = Repo.create(mkdocs(`${runner.url}/widgets/`));
  await mustExecute([`${runner.source.folder}/scripts/run.sh`, "sync", "init", "--source=OWNER/slipway", "--ref=REF"], {
    cwd: repo,
  });
  repo.commit();
  repo.publish(runner.remote);
  const workflow = repo.read(".github/workflows/reports.yaml");

  const { pages } = runner;
  runner.pages = undefined;
  expect((await runner.green(workflow, { name: "push" })).log).toContain("Under Settings > Pages");
  runner.pages = pages;

  pushTo(runner, "change-1", { "docs/guide/setup.md": `${PAGES["docs/guide/setup.md"]}\nA new step.\n` });
  await runner.green(workflow, runner.pullEvent(runner.openPull({}), "opened"));
  const { html, answers } = await visit(runner, "/widgets/previews/pr-1/guide/setup/");
  expect(html).toContain("A new step.");
  expect(answers.map(([url]) => url).join()).toMatch(/^(?=.*\.css)(?=.*\.js)(?=.*dot\.svg)(?=.*search_index)/);
  expect(answers.filter(([, status]) => !status?.includes(" 200"))).toEqual([]);
});
