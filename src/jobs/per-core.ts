/** The count that `-j auto` or `-j 50%` stands for. */
export function jobsOn(cores: number, { perCore }: { readonly perCore: number }): number {
  return Math.max(1, Math.floor(perCore * cores));
}
