import { readdirSync } from "node:fs";
import type { Script } from "./command.ts";

const folder = `${import.meta.dir}/../../..`;

export function scriptNames(): string[] {
  return readdirSync(folder)
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.slice(0, -".ts".length))
    .sort();
}

export async function loadScript(name: string): Promise<Script> {
  return (await import(`${folder}/${name}.ts`)).default;
}
