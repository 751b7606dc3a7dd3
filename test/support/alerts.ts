/** Sets a handler. The returned function settles the alerts, and gives the new ones as sorted `name:key` texts. */
export function listen(app) {
  const seen = [];
  app.service.savedSearches.onMatch(({ search, key }) => seen.push(`${search.name}:${key}`));
  return async () => {
    await app.service.sync();
    return seen.splice(0).sort();
  };
}
