// Polygon's two ECS workflows. They name every AWS resource after the app.
import { posix } from "node:path";
import { readTextFile, requireTextFile } from "../../../core/files/text-file.ts";
import { parseYaml } from "../../../core/files/yaml-file.ts";
import { EXPRESSION } from "../../../projects/workflows/expressions.ts";
import {
  type Adaptation,
  type Caller,
  type Conversion,
  each,
  isExpression,
  lost,
  type Mapping,
  NEEDLESS,
  type Rule,
} from "../mapping.ts";
import { taskDefinitionOf } from "./polygon-task.ts";

const namedAfterApp: Conversion = (app, { given }) => ({
  "aws-role-arn": `arn:aws:iam::${given.account_number}:role/${app}-GithubActionsRole`,
  "ecr-repository": `${app}-ecr`,
  service: `${app}-ecs-service`,
  container: app,
});

const INPUTS: Record<string, Rule> = {
  app_name: namedAfterApp,
  account_number: NEEDLESS,
  cluster_name: "cluster",
  aws_region: "aws-region",
  environment: "environment-name",
  env_file_secret_var: lost("Pass the file's lines, not in base64, as the secret dotenv."),
};

const SHARED = {
  to: "ecs-deploy.yaml",
  defaults: { aws_region: "eu-west-1", environment: "staging" },
  notes: ["The service runs the image by its digest, and the image's tag is the commit alone."],
};

/** They build in the Dockerfile's folder. */
const toContext: Conversion = (path, { name, say }) => {
  if (isExpression(posix.basename(`${path}`))) say(`Check context, which has to be the folder of ${name}.`);
  const context = posix.dirname(`${path}`);
  return { ...(context !== "." && { context }), dockerfile: posix.basename(`${path}`) };
};

const templateFor = (parameters: string) => parameters.replace(/\.ya?ml$/, ".task.json");

/** Where the path holds an expression, all files that it could name. */
function filesNamedBy(typed: string, paths: readonly string[]): string[] {
  const pattern = posix.normalize(typed.replace(EXPRESSION, "*"));
  const glob = new Bun.Glob(pattern);
  return /\.ya?ml$/.test(pattern) ? paths.filter((path) => glob.match(path)) : [];
}

function withTaskDefinitions({ given, paths }: Caller): Adaptation | string {
  if ((given.taskdef_file_script ?? "local") !== "local")
    return "Its task definition comes from a script of your own. Give ecs-deploy.yaml what that makes, as template.";
  const typed = `${given.taskdef_file_vars}`;
  const sources = filesNamedBy(typed, paths);
  if (!sources.length) return "taskdef_file_vars has to show which committed YAML files hold the parameters.";

  const files: Record<string, string> = {};
  for (const source of sources) {
    const definition = taskDefinitionOf(parseYaml(requireTextFile(source)).value);
    if (typeof definition === "string") return `${source} ${definition}.`;
    const target = templateFor(source);
    files[target] = `${JSON.stringify(definition, null, 2)}\n`;
    const present = readTextFile(target)?.text;
    if (present !== undefined && present !== files[target]) return `Its task definition would replace ${target}.`;
  }
  return {
    files,
    set: {
      template: templateFor(typed),
      values: `APP_NAME=${given.app_name}\nACCOUNT_NUMBER=${given.account_number}`,
    },
    notes: sources.map((source) => `${templateFor(source)} takes the place of ${source}, which you can delete.`),
  };
}

export const ECS_MAPPINGS: Mapping[] = [
  {
    ...SHARED,
    from: ["ecs_deploy_docker_taskdef"],
    inputs: {
      ...INPUTS,
      ...each(["taskdef_file_vars", "taskdef_file_script", "taskdef_file_template"], NEEDLESS),
      docker_file: toContext,
    },
    secrets: { build_params_gh_secret_keys: "dotenv" },
    adapt: withTaskDefinitions,
    adapts: "Each file of parameters gets a whole task definition beside it, as <name>.task.json.",
  },
  {
    ...SHARED,
    from: ["npm_build_deploy_default"],
    // It asks for docker_file, and builds ./Dockerfile whatever that says.
    inputs: { ...INPUTS, taskdef_file: "template", docker_file: NEEDLESS },
    set: { "npm-build": true, "node-version": "20.9.0" },
    secrets: { build_params_gh_secret_keys: "env" },
  },
];
