// Installs the service worker, and tells the page when a new version is waiting.

const HOUR = 3_600_000;

/** @type {ServiceWorkerRegistration | undefined} */
let registration;

function offer() {
  if (registration?.waiting && registration.active) dispatchEvent(new Event("diagrammar-update"));
}

export async function watchForUpdates() {
  // Keeping a copy for offline use must not compete with the first paint.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  // Where service workers are off, the editor still works, though only online.
  registration = await navigator.serviceWorker?.register(new URL("../service-worker.js", import.meta.url)).catch(() => undefined);
  const follow = () => registration?.installing?.addEventListener("statechange", offer);
  registration?.addEventListener("updatefound", follow);
  follow();
  offer();
  setInterval(() => registration?.update().catch(() => undefined), HOUR);
}

/** Reloads into the waiting version. The caller has saved the diagram. */
export function takeUpdate() {
  // Another tab may have taken it already.
  if (!registration?.waiting) return location.reload();
  navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
  registration.waiting.postMessage("take over");
}
