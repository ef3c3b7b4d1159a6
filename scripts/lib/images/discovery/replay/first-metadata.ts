// The first edition of docker/metadata-action had an input for each kind of tag.
import type { Step } from "../../../projects/workflows/followers.ts";

const itemsOf = (text = "") => text.split(/[\n,]/).flatMap((item) => item.trim() || []);

/** The same step with today's inputs. */
export function inTodaysInputs(step: Step): Step {
  const { inputs } = step;
  if (!Object.keys(inputs).some((name) => name.startsWith("tag-"))) return step;
  const isOn = (name: string) => inputs[name] === "true";
  const versions = itemsOf(inputs["tag-semver"]).map((pattern) => `type=semver,pattern=${pattern}`);
  const match =
    inputs["tag-match"] && `type=match,"pattern=${inputs["tag-match"]}",group=${inputs["tag-match-group"] ?? 0}`;
  const ofRef = [
    `type=schedule,pattern=${inputs["tag-schedule"] ?? "nightly"}`,
    ...(versions.length ? versions : [match || "type=ref,event=tag"]),
    ...(isOn("tag-edge")
      ? ["type=edge", "type=ref,event=branch,enable={{is_not_default_branch}}"]
      : ["type=ref,event=branch"]),
    "type=ref,event=pr",
    ...(isOn("tag-sha") ? ["type=sha"] : []),
  ];
  const custom = itemsOf(inputs["tag-custom"]).map((value) => `type=raw,value=${value}`);
  const hasLatest = (inputs["tag-latest"] ?? inputs["tag-match-latest"]) !== "false";
  const restated = {
    tags: [...(isOn("tag-custom-only") ? [] : ofRef), ...custom].join("\n"),
    flavor: hasLatest ? "" : "latest=false",
  };
  return { ...step, inputs: { ...inputs, ...restated }, typedInputs: { ...step.typedInputs, ...restated } };
}
