// Served in place of the site's service worker. If a static copy of the editor once had this
// address, its worker would go on answering with that copy. This one takes over from it and leaves.

async function leave() {
  const { registration, clients } = self;
  const ours = (await caches.keys()).filter((name) => name.startsWith(`diagrammar ${registration.scope} `));
  await Promise.all(ours.map((name) => caches.delete(name)));
  await registration.unregister();
  for (const page of await clients.matchAll({ type: "window" })) void page.navigate(page.url);
}

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(leave()));
