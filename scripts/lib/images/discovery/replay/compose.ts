// `docker compose build` and `push`.
import { argumentsOf } from "../../../projects/shell/arguments.ts";
import { type Call, type Outcome, printed } from "../../../projects/shell/outcome.ts";
import type { Step } from "../../../projects/workflows/followers.ts";
import { buildsOf, filesIn, loadProject } from "../stated/compose-project.ts";
import { pairsOf } from "../statement.ts";
import type { Engine } from "./engine.ts";
import { pathIn } from "./paths.ts";

export function composeCommand(words: string[], call: Call, step: Step, engine: Engine): Outcome | undefined {
  const { positional, values, has } = argumentsOf(words, (flag) =>
    /^(-f|-p|--(file|project-name|profile|env-file|build-arg|builder|progress))$/.test(flag),
  );
  const [verb, ...named] = positional;
  if (verb !== "build" && verb !== "push") return undefined;
  const { tree } = step.job.disk;
  const typed = values("-f", "--file").map((file) => pathIn(engine, call.folder, file));
  const files = typed.length ? typed : filesIn(tree, pathIn(engine, call.folder));
  const builds = buildsOf(loadProject(tree, files, call.env)).filter(
    ({ service }) => !named.length || named.includes(service),
  );
  for (const { tags, ...built } of builds) {
    const args = { ...built.args, ...pairsOf(values("--build-arg"), (name) => call.env.get(name) ?? "") };
    if (verb === "build") engine.build(step, { ...built, args }, { tags, isPushed: has("--push") }, call.doubt);
    else for (const tag of tags) engine.copy(step, [tag], [tag], call.doubt);
  }
  return builds.length ? printed() : undefined;
}
