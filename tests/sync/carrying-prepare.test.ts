// From the steps before a team's own build to an image's prepare.
import { expect, test } from "bun:test";
import { filledText } from "../../scripts/lib/projects/workflows/expressions.ts";
import { adopt, buildPush, DELETE, metadata, ON, ON_TAG, run, SHOP, steps, tagged, workflow } from "./old-workflows.ts";

test("the steps that make what a Dockerfile copies become its prepare, and no other image's", async () => {
  const { images, stdout } = await adopt({
    Dockerfile: "FROM alpine\nCOPY target/app.jar /",
    "proxy/Dockerfile": "FROM alpine\nCOPY conf /",
    "proxy/conf": "",
    ...steps(
      ON_TAG,
      { uses: "actions/setup-java@v4", with: { "java-version": "21" } },
      run("mvn test", { name: "Test" }),
      run("mvn package -Drevision=${{ github.ref_name }}"),
      buildPush({ tags: SHOP }),
      buildPush({ context: "proxy", tags: `${SHOP}-proxy` }),
    ),
  });
  expect(images.shop).toMatchObject({
    prepare: "mvn package -Drevision=${PREPARE_TAG}",
    env: { PREPARE_TAG: "{{tag}}" },
    toolchains: ["java@21"],
  });
  expect(images["shop-proxy"].prepare).toBeUndefined();
  expect(stdout).toMatch(/Without a counterpart:\n +the step "Test" of build\n +Keep it/);
});

test("a prepare gets the secrets that its steps read, and never the run's token", async () => {
  const { images, caller, stdout } = await adopt({
    Dockerfile: "FROM alpine\nCOPY cert.pem dist /",
    ...steps(
      ON_TAG,
      run("echo '${{ secrets.CERT }}' > cert.pem"),
      run("npm run build", { env: { NPM_TOKEN: "${{ secrets.NPM }}", GH_TOKEN: "${{ secrets.GITHUB_TOKEN }}" } }),
      buildPush({ tags: SHOP, secrets: "sentry=${{ secrets.SENTRY }}" }),
    ),
  });
  expect(images.shop).toMatchObject({
    prepare: `echo ''"\${CERT}"'' > cert.pem\n(\nexport NPM_TOKEN="\${NPM}"\nnpm run build\n)`,
    prepare_secrets: ["CERT", "NPM"],
  });
  const secrets = { CERT: 'one\n"two"', SENTRY: "three" };
  const passed = filledText(caller().jobs.images.secrets.build_secrets, { secrets });
  expect(JSON.parse(passed)).toEqual({ CERT: secrets.CERT, NPM: "", sentry: "three" });
  expect(stdout).toContain("Its prepare lacks ${{ secrets.GITHUB_TOKEN }}");
});

test.each([
  ["RUN go build -o /shop .", "npm run build"],
  ["RUN apk add make && python version.py", "npm run build"],
  ["RUN npm ci --omit=dev", "npm run build"],
  ["RUN npm ci && npm run build", undefined],
  ["RUN make", undefined],
])("a site that the workflow builds, beside `%s`, gives the prepare %p", async (instruction, prepare) => {
  const { images } = await adopt({
    Dockerfile: `FROM alpine\nCOPY . .\n${instruction}`,
    ...steps(ON_TAG, run("npm run build"), buildPush({ tags: SHOP })),
  });
  expect(images.shop.prepare).toBe(prepare);
});

test("the programs that goreleaser hands to another job are made by the prepare, with what is done to them", async () => {
  const compile = [
    { uses: "goreleaser/goreleaser-action@v6", with: { args: "release --clean" } },
    { uses: "actions/upload-artifact@v4", with: { name: "dist", path: "dist/*" } },
  ];
  const build = [
    { uses: "actions/download-artifact@v4", with: { name: "dist", path: "dist" } },
    run(`if [ -d dist/amd64_v1 ]; then cp -r dist/amd64_v1 dist/amd64; fi; docker build --push -t ${SHOP} .`),
  ];
  const { images } = await adopt({
    Dockerfile: "FROM alpine\nCOPY dist/amd64/shop /",
    ".goreleaser.yaml": { version: 2 },
    ...workflow(ON_TAG, { compile: { steps: compile }, build: { needs: "compile", steps: build } }),
  });
  expect(images.shop.prepare.split("\n")).toEqual([
    "(",
    'export GORELEASER_CURRENT_TAG="${PREPARE_TAG}"',
    "npx --yes @goreleaser/goreleaser@2 build --clean --skip=validate",
    ")",
    "cp -r dist/amd64_v1 dist/amd64 || true",
  ]);
});

test("a value between escaped quotes leaves them whole", async () => {
  const { images } = await adopt({
    Dockerfile: "FROM alpine\nCOPY . .",
    ...steps(ON_TAG, run('echo "version = \\"${{ github.ref_name }}\\"" > version.py'), buildPush({ tags: SHOP })),
  });
  expect(images.shop.prepare).toBe('echo "version = \\"${PREPARE_TAG}\\"" > version.py');
});

test("an artifact that replaces a placeholder in the context is made by the prepare", async () => {
  const artifact = { name: "site", path: "server/dist" };
  const { images } = await adopt({
    Dockerfile: "FROM golang\nCOPY . .\nRUN go build",
    "server/dist/index.html": "Build the site first.",
    ...workflow(ON_TAG, {
      site: {
        steps: [
          { uses: "pnpm/action-setup@v4", with: { version: 10 } },
          run("pnpm release"),
          { uses: "actions/upload-artifact@v4", with: artifact },
        ],
      },
      image: {
        needs: "site",
        steps: [{ uses: "actions/download-artifact@v4", with: artifact }, buildPush({ tags: SHOP })],
      },
    }),
  });
  expect(images.shop.prepare).toBe("npm install --global pnpm@10\npnpm release");
});

test("images that differ only by the steps before their builds stay apart", async () => {
  const build = {
    strategy: { matrix: { database: ["h2", "mysql"] } },
    steps: [run("mvn package -P${{ matrix.database }}"), buildPush({ tags: `${SHOP}:\${{ matrix.database }}` })],
  };
  const { images } = await adopt({ Dockerfile: "FROM alpine\nCOPY target /", ...workflow(ON, { build }) });
  expect(images).toMatchObject({
    "shop-h2": { prepare: "mvn package -Ph2" },
    "shop-mysql": { prepare: "mvn package -Pmysql" },
  });
});

test("a download into the context becomes the prepare", async () => {
  const download = "curl -L https://example.com/places -o data/places.db";
  const { images } = await adopt({
    Dockerfile: "FROM alpine\nCOPY data /data\nRUN make",
    "data/other": "",
    ...steps(ON_TAG, run(download), buildPush({ tags: SHOP })),
  });
  expect(images.shop.prepare).toBe(download);
});

test("each event keeps its own steps before the build", async () => {
  const { images, stdout } = await adopt({
    Dockerfile: "FROM alpine\nCOPY dist /",
    ...steps(
      ON,
      run("npm version prerelease --no-git-tag-version", { if: "github.ref_type != 'tag'" }),
      run("npm run build"),
      metadata(),
      buildPush(),
    ),
  });
  expect(images.shop.prepare.split("\n")).toEqual([
    'case "$PREPARE_STEPS" in',
    ...["steps-1)", "npm version prerelease --no-git-tag-version", "npm run build", ";;"],
    ...["steps-2)", "npm run build", ";;"],
    "esac",
  ]);
  expect(images.shop.env).toEqual({ PREPARE_STEPS: "${{ github.ref_type == 'tag' && 'steps-2' || 'steps-1' }}" });
  expect(stdout).toContain(DELETE);
});

test("goreleaser's images get the programs that it would build", async () => {
  const image = (arch) => ({ goarch: arch, image_templates: [`${SHOP}:{{ .ShortCommit }}-${arch}`] });
  const manifest = (name, more) => ({
    name_template: `${SHOP}:${name}`,
    image_templates: ["amd64", "arm64"].flatMap((arch) => image(arch).image_templates),
    ...more,
  });
  const { explain, images } = await adopt({
    Dockerfile: "FROM alpine\nCOPY shop /",
    "go.mod": "module example.com/shop",
    "cmd/tool/main.go": "package main",
    ".goreleaser.yaml": {
      builds: [{ ldflags: "-X main.v={{ .Version }}" }],
      dockers: [image("amd64"), image("arm64")],
      docker_manifests: [manifest("{{ .Tag }}"), manifest("{{ if not .Prerelease }}latest{{ else }}next{{ end }}")],
      kos: [
        {
          main: "./cmd/tool",
          repositories: [`${SHOP}-tool`],
          bare: true,
          tags: ["{{ .Major }}"],
          disable: '{{ isEnvSet "OFF" }}',
        },
      ],
    },
    ...steps(ON_TAG, { uses: "goreleaser/goreleaser-action@v6", with: { args: "release --clean" } }),
  });
  expect(await explain("--tag=v9.8.7")).toMatchObject([
    { platforms: ["linux/amd64", "linux/arm64"], prepare: true, references: tagged(SHOP, "v9.8.7", "latest") },
    { dockerfile: null, references: [`${SHOP}-tool:9`] },
  ]);
  expect(images.shop.prepare).toMatch(
    /GOARCH=\$TARGETARCH .*go build -ldflags "-X main.v=\$\{PREPARE_TAG_VERSION\}" -o "\$PWD\/shop"/,
  );
});
