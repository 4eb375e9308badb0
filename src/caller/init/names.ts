/** The short names that `init` defines, and the commands that they stand for. `fold` belongs to coreutils. */
export const SHORT_NAMES: Record<string, string> = {
  map: "map",
  mapa: "mapa",
  mapf: "mapf",
  each: "each",
  eachf: "eachf",
  filter: "filter",
  filtera: "filtera",
  filterf: "filterf",
  foldl: "fold",
  folda: "folda",
  foldf: "foldf",
  closure: "closure",
};
