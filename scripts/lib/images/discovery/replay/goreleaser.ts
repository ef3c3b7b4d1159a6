// The images of a goreleaser file: https://goreleaser.com/customization/
import { posix } from "node:path";
import { listAt, recordAt, textAt } from "../../../core/files/data.ts";
import { argumentsOf, quoted } from "../../../projects/shell/arguments.ts";
import { isKnown, unknown } from "../../../projects/shell/unknown.ts";
import { listed } from "../../../projects/workflows/events.ts";
import type { Step } from "../../../projects/workflows/followers.ts";
import type { Checkout } from "../../inference/checkout.ts";
import type { Trigger } from "../../specs/trigger.ts";
import { gitTagOf } from "../../tags/occasion.ts";
import { documentsOf } from "../documents.ts";
import { pairsOf, pathFrom } from "../statement.ts";
import type { Engine } from "./engine.ts";
import { lastTagOf } from "./git.ts";
import { fillTemplate } from "./go-template.ts";
import { buildWithKo } from "./ko.ts";
import type { Preparation } from "./ledger.ts";
import { symbolFor } from "./symbols.ts";

const USUAL_FILES = [".config/goreleaser", ".goreleaser", "goreleaser"].flatMap((name) => [
  `${name}.yml`,
  `${name}.yaml`,
]);
const USUAL_LDFLAGS =
  "-s -w -X main.version={{.Version}} -X main.commit={{.Commit}} -X main.date={{.Date}} -X main.builtBy=goreleaser";

interface Release {
  step: Step;
  engine: Engine;
  checkout: Checkout;
  trigger: Trigger;
  env: ReadonlyMap<string, string>;
  /** Where it runs, from the repository's root. */
  folder: string;
}

class Goreleaser {
  private readonly env: Map<string, string>;
  private readonly isPrerelease: boolean;

  constructor(
    private readonly config: unknown,
    private readonly release: Release,
  ) {
    this.env = new Map(release.env);
    this.isPrerelease = /\d-/.test(gitTagOf(release.trigger));
    for (const [name, value] of Object.entries(pairsOf(listAt(config, "env")))) this.env.set(name, this.fill(value));
  }

  private field = (path: string): unknown => {
    const { trigger } = this.release;
    const tag = lastTagOf(trigger);
    const [, version, major, minor, patch, prerelease = ""] = /((\d+)\.(\d+)\.(\d+)(?:-(.+))?)$/.exec(tag) ?? [];
    const fields: Record<string, unknown> = {
      ProjectName: textAt(this.config, "project_name") ?? trigger.repository?.split("/")[1],
      Tag: tag,
      Summary: tag,
      Version: version,
      RawVersion: `${major}.${minor}.${patch}`,
      Major: major,
      Minor: minor,
      Patch: patch,
      Prerelease: prerelease,
      Commit: trigger.commit,
      FullCommit: trigger.commit,
      ShortCommit: trigger.commit.slice(0, 7),
      Branch: "HEAD",
      Date: symbolFor("date", ""),
      Timestamp: symbolFor("date", "X"),
      CommitDate: symbolFor("commit_date", ""),
      CommitTimestamp: symbolFor("commit_date", "X"),
      GitURL: `${trigger.serverUrl}/${trigger.repository}`,
      GitTreeState: "clean",
      IsSnapshot: false,
      IsNightly: !gitTagOf(trigger),
      IsGitDirty: false,
    };
    return path.startsWith("Env.") ? (this.env.get(path.slice(4)) ?? "") : (fields[path] ?? unknown(`{{ .${path} }}`));
  };

  private fill = (template: string): string => fillTemplate(template, this.field).trim();

  private filled(holder: unknown, key: string, usual: string[] = []): string[] {
    const typed = listed(recordAt({ holder }, "holder")[key]);
    return (typed.length ? typed : usual).map(this.fill).filter(Boolean);
  }

  private pairs(holder: unknown, key: string): Record<string, string> {
    return Object.fromEntries(
      Object.entries(pairsOf(recordAt(holder, key))).map(([name, value]) => [name, this.fill(value)]),
    );
  }

  private entries(key: string): unknown[] {
    return listAt(this.config, key).filter((entry) => this.filled(entry, "disable")[0] !== "true");
  }

  private isPushed(entry: unknown): boolean | undefined {
    const [skip = ""] = [...this.filled(entry, "skip_push"), ...this.filled(entry, "disable")];
    if (!isKnown(skip)) return undefined;
    return skip !== "true" && !(skip === "auto" && this.isPrerelease);
  }

  /** The commands that make the programs which goreleaser would put into an image's context, in `folder`. */
  private compilation(entry: unknown, folder: string): string {
    const ids = this.filled(entry, "ids");
    const all = listAt(this.config, "builds").length ? listAt(this.config, "builds") : [{}];
    const isForLinux = (build: unknown) => this.filled(build, "goos", ["linux"]).includes("linux");
    const builds = all.filter(
      (build) =>
        isForLinux(build) && (!ids.length || ids.includes(textAt(build, "id") ?? this.fill("{{.ProjectName}}"))),
    );
    const commands = builds.map((build) => {
      const one = (key: string, usual: string) => this.filled(build, key, [usual]).join(" ");
      const env = Object.entries(pairsOf([...listAt(this.config, "env"), ...listAt(build, "env")])).map(
        ([name, value]) => `${name}=${quoted(this.fill(value))}`,
      );
      const tags = this.filled(build, "tags").join(",");
      const flags = [
        ...this.filled(build, "flags"),
        ...(tags ? [`-tags=${tags}`] : []),
        "-ldflags",
        one("ldflags", USUAL_LDFLAGS),
      ];
      const place = textAt(build, "dir") ? `-C ${quoted(one("dir", "."))} ` : "";
      const output = `"$PWD/${posix.join(folder, one("binary", "{{.ProjectName}}"))}"`;
      const platform = `GOOS=$TARGETOS GOARCH=$TARGETARCH GOARM=\${TARGETVARIANT#v}`;
      return [
        ...env,
        platform,
        `go build ${place}${flags.map(quoted).join(" ")} -o ${output} ${quoted(one("main", "."))}`,
      ].join(" ");
    });
    const hooks = listAt(recordAt(this.config, "before"), "hooks").map((hook) =>
      this.fill(textAt(hook, "cmd") ?? `${hook}`),
    );
    const start = this.release.folder ? [`cd ${quoted(this.release.folder)}`] : [];
    return [...start, ...hooks, ...commands].join("\n");
  }

  private dockerImage(entry: unknown): void {
    const { values } = argumentsOf(this.filled(entry, "build_flag_templates"), (flag) => flag !== "--pull");
    const [arch = "amd64"] = this.filled(entry, "goarch");
    const usual = arch === "arm" ? `arm/v${this.filled(entry, "goarm")[0] ?? 6}` : arch;
    const built = {
      context: this.release.folder,
      dockerfile: pathFrom(this.release.folder, this.filled(entry, "dockerfile")[0] ?? "Dockerfile"),
      target: values("--target")[0],
      args: pairsOf(values("--build-arg")),
      contexts: {},
      platforms: [values("--platform")[0] ?? usual],
      labels: pairsOf(values("--label")),
      prepare: this.compilation(entry, "."),
    };
    this.release.engine.build(this.release.step, built, {
      tags: this.filled(entry, "image_templates"),
      isPushed: this.isPushed(entry),
    });
  }

  private multiPlatformImage(entry: unknown): void {
    const built = {
      context: this.release.folder,
      dockerfile: pathFrom(this.release.folder, this.filled(entry, "dockerfile")[0] ?? "Dockerfile"),
      args: this.pairs(entry, "build_args"),
      contexts: {},
      platforms: this.filled(entry, "platforms", ["linux/amd64", "linux/arm64"]),
      labels: this.pairs(entry, "labels"),
      prepare: this.compilation(entry, "$TARGETPLATFORM"),
    };
    const tags = this.filled(entry, "images").flatMap((image) =>
      this.filled(entry, "tags", ["{{.Tag}}"]).map((tag) => `${image}:${tag}`),
    );
    this.release.engine.build(this.release.step, built, { tags, isPushed: this.isPushed(entry) });
  }

  private koImage(entry: unknown): void {
    const { step, engine, checkout } = this.release;
    const builds = listAt(this.config, "builds");
    const build = builds.find((each) => textAt(each, "id") === textAt(entry, "build")) ?? builds[0];
    const folder = pathFrom(this.release.folder, textAt(entry, "working_dir") ?? textAt(build, "dir") ?? ".");
    const [base] = this.filled(entry, "base_image");
    const ldflags = this.filled(entry, "ldflags", this.filled(build, "ldflags", [USUAL_LDFLAGS])).join(" ");
    const repositories = [...this.filled(entry, "repositories"), ...this.filled(entry, "repository")];
    const isOn = (key: string) => textAt(entry, key) === "true";
    const call = {
      folder,
      main: pathFrom(folder, textAt(entry, "main") ?? textAt(build, "main") ?? "."),
      repositories: repositories.length ? repositories : listed(this.env.get("KO_DOCKER_REPO")),
      naming: { keepsPath: isOn("preserve_import_paths"), keepsBase: isOn("base_import_paths"), isBare: isOn("bare") },
      tags: this.filled(entry, "tags", ["latest"]),
      platforms: this.filled(entry, "platforms", ["linux/amd64"]),
      labels: this.pairs(entry, "labels"),
      env: new Map(Object.entries({ GOFLAGS: `'-ldflags=${ldflags}'`, ...(base && { KO_DEFAULTBASEIMAGE: base }) })),
      isPushed: this.isPushed(entry),
    };
    buildWithKo(call, step, engine, checkout);
  }

  publish(): void {
    const { step, engine } = this.release;
    const firstBuild = engine.ledger.builds.length;
    for (const entry of this.entries("dockers")) this.dockerImage(entry);
    for (const entry of this.entries("dockers_v2")) this.multiPlatformImage(entry);
    for (const entry of this.entries("kos")) this.koImage(entry);
    for (const entry of listAt(this.config, "docker_manifests").filter((each) => this.isPushed(each)))
      engine.copy(step, this.filled(entry, "image_templates"), this.filled(entry, "name_template"));
    for (const entry of listAt(this.config, "docker_signs")) {
      const [key] = argumentsOf(this.filled(entry, "args", ["--key=cosign.key"]), () => true).values("--key");
      engine.sign(
        step,
        engine.ledger.builds.slice(firstBuild).map(({ digest }) => digest),
        key,
        this.env,
      );
    }
  }
}

/** A later build may copy the programs that it leaves in dist. The command makes those, and releases nothing. */
function compilingCommand({ step, trigger, engine, folder }: Release, file: string, isSnapshot: boolean): Preparation {
  const tag = isSnapshot ? "" : (engine.ledger.madeTags.at(-1)?.tag ?? gitTagOf(trigger));
  const config = USUAL_FILES.includes(file) ? "" : ` --config ${quoted(file)}`;
  const script = `npx --yes @goreleaser/goreleaser@2 build --clean${config} ${tag ? "--skip=validate" : "--snapshot"}`;
  return { step, script, folder, env: tag ? { GORELEASER_CURRENT_TAG: tag } : {}, kind: "build" };
}

/** `words` are goreleaser's arguments. The step is left over in any case, since it also makes the release. */
export function followGoreleaser(words: string[], release: Release): void {
  const { positional, values, has } = argumentsOf(words, (flag) =>
    /^(-[fp]|--(config|skip|timeout|parallelism|release-\w+))$/.test(flag),
  );
  const isRelease =
    (positional[0] ?? "release") === "release" &&
    !has("--snapshot", "--skip-publish", "--skip-docker") &&
    !/publish|docker/.test(`${values("--skip")}`);
  // Without a tag, it stops unless it is told not to look.
  const mayRun =
    gitTagOf(release.trigger) || has("--nightly", "--skip-validate") || /validate/.test(`${values("--skip")}`);
  const { checkout, folder } = release;
  const file = [...values("-f", "--config").map((each) => pathFrom(each)), ...USUAL_FILES].find((name) =>
    checkout.files.has(pathFrom(folder, name)),
  );
  const documents = file && isRelease && mayRun ? documentsOf(checkout, pathFrom(folder, file)) : [];
  if (Array.isArray(documents) && documents[0]) new Goreleaser(documents[0], release).publish();
  const compiles = /^(release|build)$/.test(positional[0] ?? "release");
  if (file && compiles) release.engine.preparations.push(compilingCommand(release, file, has("--snapshot")));
  const why = Array.isArray(documents)
    ? "it makes the release too, so keep it, without its images"
    : `${file}: ${documents.why}`;
  release.engine.leave(release.step, isRelease ? why : undefined);
}
