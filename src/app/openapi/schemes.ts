import { entriesOf, type Part } from "../api/parts.js";
import type { Description } from "./description.js";

/** The scheme that a parameter repeats. Such a parameter gets no flag, which keeps it off command lines. */
export function repeatedScheme(description: Description, parameter: Part): string | undefined {
  const isSame = (part: Part): boolean => `${part.name}`.toLowerCase() === `${parameter.name}`.toLowerCase();
  return schemesOf(description).find(([, part]) => part.in === parameter.in && isSame(part))?.[0];
}

/** The security schemes that a description declares, by name. */
export function schemesOf({ root, follow }: Description): [string, Part][] {
  return entriesOf(root.components?.securitySchemes ?? root.securityDefinitions).map(([name, part]) => [
    name,
    follow(part),
  ]);
}
