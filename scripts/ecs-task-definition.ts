import { dryRun, path, text, verbatimLines } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Render an ECS task definition from a template. A missing value is an error.",
  inputs: {
    template: path("The template, JSON or YAML.", { required: true }),
    image: text("The value of IMAGE.", { required: true, placeholder: "IMAGE" }),
    container: text("The container that gets the image, in a task definition that does not name IMAGE."),
    values: verbatimLines("The other values."),
    target: path("Gets the task definition, as JSON.", { default: "task-definition.json" }),
    "dry-run": dryRun,
  },
  outputs: { file: "The task definition." },
  run: async (options) => (await import("./lib/delivery/deployments/task-definition.ts")).render(options),
});
