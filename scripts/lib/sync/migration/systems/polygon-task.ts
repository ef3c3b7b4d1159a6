// The task that Polygon's workflow registers for a file of parameters: one Fargate container that logs to Datadog.
import { listAt, textAt } from "../../../core/files/data.ts";
import type { Values } from "../mapping.ts";

const REQUIRED = ["region", "hostport", "containerport", "memory", "cpu"];

const placeholder = (name: string) => `\${${name}}`;
const literal = (text: string) => text.replaceAll("${", () => "$${");

const LOG_ROUTER = {
  name: "log_router",
  image: "amazon/aws-for-fluent-bit:stable",
  essential: true,
  memoryReservation: 50,
  firelensConfiguration: { type: "fluentbit", options: { "enable-ecs-log-metadata": "true" } },
};

/** A template for ecs-task-definition, or what is wrong with the parameters. */
export function taskDefinitionOf(parameters: unknown): Values | string {
  const text = (name: string) => literal(textAt(parameters, name)?.trim() ?? "");
  const missing = REQUIRED.filter((name) => !text(name));
  if (missing.length) return `lacks ${missing.join(", ")}`;

  const app = text("app_name") || placeholder("APP_NAME");
  const account = text("account_number") || placeholder("ACCOUNT_NUMBER");
  // YAML reads digits as a number, without the zeros that an account's twelve may start with.
  const accountId = /^\d+$/.test(account) ? account.padStart(12, "0") : account;
  const stored = (name: string) => `arn:aws:ssm:${text("region")}:${accountId}:parameter/${name}`;
  const role = `arn:aws:iam::${accountId}:role/${app}-TaskRole`;
  const family = `${app}-taskdefinition`;

  const container = {
    name: app,
    image: placeholder("IMAGE"),
    essential: true,
    portMappings: [
      {
        name: app,
        containerPort: Number(text("containerport")),
        hostPort: Number(text("hostport")),
        protocol: "tcp",
        appProtocol: "http",
      },
    ],
    environment: listAt(parameters, "env_vars").map((variable) => ({
      name: textAt(variable, "name"),
      value: literal(textAt(variable, "value") ?? ""),
    })),
    secrets: listAt(parameters, "secret_vars").map((name) => ({ name, valueFrom: stored(`${app}/${name}`) })),
    logConfiguration: {
      logDriver: "awsfirelens",
      options: {
        Name: "datadog",
        Host: "http-intake.logs.datadoghq.eu",
        TLS: "on",
        provider: "ecs",
        dd_service: app,
        dd_source: "nodejs",
        dd_tags: `account_number:${accountId}`,
      },
      secretOptions: [{ name: "apiKey", valueFrom: stored("DATADOG_APIKEY") }],
    },
  };
  const tags = {
    Role: text("role"),
    Environment: text("environment"),
    Service: `${app}.polygon.technology`,
    Host: "AWS",
    IAC: text("iac"),
    Team: text("team_name"),
    Name: family,
  };
  return {
    family,
    requiresCompatibilities: ["FARGATE"],
    runtimePlatform: { operatingSystemFamily: "LINUX" },
    networkMode: "awsvpc",
    cpu: text("cpu"),
    memory: text("memory"),
    executionRoleArn: role,
    taskRoleArn: role,
    containerDefinitions: [container, LOG_ROUTER],
    tags: Object.entries(tags).map(([key, value]) => ({ key, value })),
  };
}
