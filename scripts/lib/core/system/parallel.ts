/** Like Promise.all over a map, with at most `limit` under way. After a failure no new work starts. */
export async function mapLimited<Item, Result>(
  items: readonly Item[],
  limit: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  async function worker(): Promise<void> {
    for (let at = next++; at < items.length; at = next++) {
      results[at] = await work(items[at] as Item).catch((error) => {
        next = items.length;
        throw error;
      });
    }
  }
  await Promise.all(Array.from({ length: limit }, worker));
  return results;
}
