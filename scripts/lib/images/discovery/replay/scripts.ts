// Follows one step's script, and sorts what it does: to images, before them, or beside them.
import { posix } from "node:path";
import { recordAt, textAt } from "../../../core/files/data.ts";
import { followMake } from "../../../projects/make/make.ts";
import { quoted } from "../../../projects/shell/arguments.ts";
import { inRepository } from "../../../projects/shell/disk.ts";
import { Budget, type Call, type Outcome, printed, TooLong, unfollowed } from "../../../projects/shell/outcome.ts";
import { Shell } from "../../../projects/shell/shell.ts";
import type { Machine } from "../../../projects/shell/state.ts";
import { CALLED } from "../../../projects/workflows/addresses.ts";
import type { Step } from "../../../projects/workflows/followers.ts";
import type { Checkout } from "../../inference/checkout.ts";
import type { Trigger } from "../../specs/trigger.ts";
import { followDocker } from "./docker-commands.ts";
import type { Engine } from "./engine.ts";
import type { FileVersions } from "./file-versions.ts";
import { followDate, followGit, followReleaseQuestion } from "./git.ts";
import { followGoreleaser } from "./goreleaser.ts";
import { followKo } from "./ko.ts";
import type { Preparation } from "./ledger.ts";
import { tagReleasedWith } from "./own-release.ts";
import { pathIn } from "./paths.ts";
import { downloadsOf, type Effect, effectOf, madeCrossPlatformFrom, pathsNamedBy } from "./programs.ts";
import { withPlainTool } from "./tools.ts";
import { versionAskedBy } from "./version-questions.ts";

export interface Setting {
  engine: Engine;
  checkout: Checkout;
  trigger: Trigger;
  versions: FileVersions;
  translate(text: string): string;
  /** The trigger as git sees it: with the tag that a release tool makes in this run, if any. */
  history: Trigger;
}

/** Beside the step's own, those that a build tool reads unasked. */
const TOOL_VARIABLE = /^(GO|CGO_|NODE_|VITE_|NEXT_|REACT_APP_|PUBLIC_|RUST|CARGO_|JAVA_|MAVEN_|GRADLE_|DOTNET_)/;
/** A laptop has none of these, and the key has to count them. */
const OF_THE_RUN = /^GITHUB_(SHA|REF|REF_NAME|REF_TYPE|RUN_NUMBER|RUN_ID|REPOSITORY|REPOSITORY_OWNER|ACTION_PATH)$/;
const STRONGEST_FIRST: Preparation["kind"][] = ["build", "edit", "setup"];

/** The command of a script in package.json, where that has to do with images. */
function packageScript({ words, folder }: Call, step: Step): string | undefined {
  const name = /^(npm|pnpm|yarn|bun)$/.test(words[0] ?? "") ? words[words[1] === "run" ? 2 : 1] : undefined;
  const manifest = name && step.job.disk.read(posix.join(folder, "package.json"));
  try {
    const script = manifest ? textAt(recordAt(JSON.parse(manifest), "scripts"), name) : undefined;
    return script && /docker/.test(`${name} ${script}`) ? script : undefined;
  } catch {
    return undefined;
  }
}

function commandOf({ words, folder }: Call): string {
  const fromHere = (word: string) =>
    word.startsWith("/") && inRepository(word) !== undefined ? `./${posix.relative(folder, word)}` : word;
  return words.map(fromHere).map(quoted).join(" ");
}

/** Another repository's action has its files only where it is called. */
const needsCalledFiles = (script: string, { wholeEnv }: Step) =>
  script.includes(CALLED) || (script.includes("GITHUB_ACTION_PATH") && wholeEnv.GITHUB_ACTION_PATH?.startsWith(CALLED));

class ScriptFollower {
  readonly machine: Machine;
  private readonly effects = new Set<Effect>();
  /** The call behind each output that only a run knows. */
  private readonly unfollowedOutputs = new Map<string, Call>();
  private handlesImages = false;
  private readonly start: number;

  constructor(
    private readonly step: Step,
    private readonly setting: Setting,
  ) {
    this.start = setting.engine.preparations.length;
    this.machine = {
      disk: step.job.disk,
      budget: new Budget(),
      run: (call) => this.run(call),
      onWrite: (path, text, isAppended) => this.write(path, text, isAppended),
      isProvisional: (text) => setting.versions.in(text).length > 0,
    };
  }

  /** An empty file is a digest's, or a mark. */
  private write(path: string, text: string, isAppended: boolean): void {
    if (!text || /^(\S*sha256:\w+\s*)+$/.test(text)) return;
    const maker = this.unfollowedOutputs.get(text);
    const original = maker && madeCrossPlatformFrom(maker);
    const { engine } = this.setting;
    if (original) return void engine.copies.set(path, pathIn(engine, original));
    const folder = maker ? pathIn(engine, maker.folder) : "";
    const command = maker ? commandOf(maker) : `printf %s ${quoted(text)}`;
    const script = `${command} ${isAppended ? ">>" : ">"} ${quoted(posix.relative(folder, path))}`;
    this.note("edit", { script, folder, env: {}, edited: [path] });
  }

  private note(effect: Effect, command: Omit<Preparation, "step" | "kind">): void {
    this.effects.add(effect);
    if (effect !== "none" && effect !== "other")
      this.setting.engine.preparations.push({ ...command, step: this.step, kind: effect });
  }

  private followKnown(call: Call): Outcome | undefined {
    const { step, machine, setting } = this;
    const { engine, checkout } = setting;
    const name = posix.basename(call.words[0] ?? "");
    const doubt = call.doubt ?? step.doubt;
    if (name === "git") return followGit({ ...call, doubt }, setting.history, engine);
    const tag = tagReleasedWith(call.words);
    if (tag) engine.ledger.madeTags.push({ tag, doubt });
    const release = followReleaseQuestion(call.words, setting.history);
    if (release) return release;
    if (name === "date") return followDate(call.words);
    const version = versionAskedBy(call, machine.disk);
    if (version) return printed(`${version}\n`);
    if (name === "make") return followMake(call, machine);
    if (name === "goreleaser") {
      followGoreleaser(call.words.slice(1), { ...setting, step, env: call.env, folder: pathIn(engine, call.folder) });
      this.handlesImages = true;
      return unfollowed(call.words);
    }
    const script = packageScript(call, step);
    if (script) return Shell.follow(script, machine, call);
    const before = engine.ledger.builds.length + engine.ledger.publications.length;
    const outcome = followDocker(call, step, engine) ?? followKo(call, step, engine, checkout);
    this.handlesImages ||= engine.ledger.builds.length + engine.ledger.publications.length > before;
    return outcome;
  }

  private run(call: Call): Outcome {
    const outcome = this.followKnown({ ...call, words: withPlainTool(call.words.map(this.setting.translate)) });
    if (outcome || call.isQuestion) return outcome ?? unfollowed(call.words);
    const { engine } = this.setting;
    if (/^(cp|mv)$/.test(call.words[0] ?? "")) {
      const [source = "", destination = ""] = call.words.slice(-2).map((path) => posix.resolve(call.folder, path));
      this.machine.disk.copy(source, destination);
    }
    const effect = effectOf(call);
    const folder = pathIn(engine, call.folder);
    const command = commandOf(call);
    this.unfollowedOutputs.set(unfollowed(call.words).output, call);
    // Such as a copy of a folder that may not be there.
    const script = call.doubt && effect === "edit" ? `${command} || true` : command;
    const env = Object.fromEntries([...[...call.env].filter(([name]) => TOOL_VARIABLE.test(name)), ...call.ownEnv]);
    const named = /version/.test(call.words[1] ?? "") ? [call.folder] : pathsNamedBy(call);
    this.note(effect, {
      script,
      folder,
      env,
      edited: (effect === "edit" ? named : downloadsOf(call)).map((path) => pathIn(engine, path)),
    });
    return unfollowed(call.words);
  }

  /** A step that has nothing to do with images is kept as it was typed, and not as the calls that it comes to. */
  finish(script: string): void {
    const { step, effects } = this;
    const { engine } = this.setting;
    const kind = STRONGEST_FIRST.find((each) => effects.has(each));
    if (effects.has("other") || (kind && kind !== "setup")) engine.leave(step, undefined, !effects.has("other"));
    if (this.handlesImages) return;
    const commands = engine.preparations.splice(this.start);
    const edited = commands.flatMap((each) => each.edited ?? []);
    const isOnlyCheck = kind === "setup" && effects.has("other");
    const isUsed = (name: string) => name in step.ownEnv || TOOL_VARIABLE.test(name) || script.includes(name);
    const ofRunner = Object.entries(step.wholeEnv).filter(([name]) => OF_THE_RUN.test(name) && script.includes(name));
    const env = Object.fromEntries([...ofRunner, ...Object.entries(step.env).filter(([name]) => isUsed(name))]);
    if (needsCalledFiles(script, step))
      engine.preparations.push(...commands.filter((each) => !each.script.includes(CALLED)));
    else if (kind && !isOnlyCheck)
      engine.preparations.push({ step, script, folder: pathIn(engine, step.folder), env, kind, edited });
  }
}

export function followScript(
  step: Step,
  script: string,
  follow: ((machine: Machine) => void) | undefined,
  setting: Setting,
): void {
  const follower = new ScriptFollower(step, setting);
  try {
    if (follow) follow(follower.machine);
    else setting.engine.leave(step, "it is not in bash");
  } catch (error) {
    if (!(error instanceof TooLong)) throw error;
    setting.engine.leave(step, error.message);
  }
  follower.finish(script);
}
