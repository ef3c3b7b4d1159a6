// Enough of a justfile to tell what a recipe calls: https://just.systems/man/en/

export const JUSTFILE_NAMES = ["justfile", "Justfile", ".justfile"];

export interface Recipe {
  /** Those that run before it. */
  needs: string[];
  script: string;
}

/** In the file's order, so the first is the default one. */
export function recipesIn(justfile: string): Map<string, Recipe> {
  const recipes = new Map<string, Recipe>();
  const settings = new Map<string, string>();
  let recipe: Recipe | undefined;
  for (const line of justfile.split(/\r?\n/)) {
    if (/^\s|^$/.test(line)) {
      const filled = line
        .trim()
        .replace(/^[@-]+/, "")
        .replace(/\{\{([^{}]*)\}\}/g, (_, name) => settings.get(name.trim()) ?? "");
      if (recipe) recipe.script += `${filled}\n`;
      continue;
    }
    const [, variable, value = ""] = /^(?:export )?([\w-]+) *:= *["']([^"']{0,200})["']/.exec(line) ?? [];
    if (variable) settings.set(variable, value);
    const [, name, needs = ""] = /^@?([\w-]+)(?: (?:"[^"]*"|'[^']*'|[^:"'])*)?:(?!=)([^#]*)/.exec(line) ?? [];
    recipe = name ? { needs: needs.replace(/"[^"]*"|'[^']*'/g, "").match(/[\w-]+/g) ?? [], script: "" } : undefined;
    if (name && recipe) recipes.set(name, recipe);
  }
  return recipes;
}
