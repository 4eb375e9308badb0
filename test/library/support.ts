export async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}
