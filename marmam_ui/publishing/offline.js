// The service worker that opens the site with no signal. site.py puts PAGES, PAPERS and EDITION above this line.
// The network is always asked first, so that nobody who has a signal is shown an old limit.
const PATIENCE_MS = 6000;
// Several sites may share a host, and so its caches.
const PREFIX = `marmam ${registration.scope} `;
const CACHE = PREFIX + EDITION;
const fresh = (address) => new Request(address, { cache: "no-cache" });

// If any page cannot be fetched, the earlier edition stays whole, and the browser tries again at the next visit.
addEventListener("install", (event) => event.waitUntil(keepEdition()));
addEventListener("activate", (event) => event.waitUntil(dropOtherEditions()));
addEventListener("fetch", (event) => {
  const path = new URL(event.request.url).pathname.slice(new URL(registration.scope).pathname.length) || "index.html";
  // Some hosts send "page.html" on to "page".
  const name = [...PAGES, ...PAPERS].find((each) => each === path || each === `${path}.html`);
  if (name && event.request.method === "GET") event.respondWith(answer(event.request, name));
});

async function keepEdition() {
  await (await caches.open(CACHE)).addAll(PAGES.map(fresh));
  await skipWaiting();
}

async function dropOtherEditions() {
  for (const name of await caches.keys()) if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
  await clients.claim();
}

// A paper is kept only once it has been opened, since data are dear on a satellite link.
async function answer(request, name) {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(name);
  const asked = fetch(request, { cache: "no-cache" }).then((response) => {
    if (response.status === 200) cache.put(name, response.clone()).catch(() => {});
    return response;
  });
  if (!kept) return asked;
  const response = await Promise.race([asked.catch(() => null), new Promise((done) => setTimeout(done, PATIENCE_MS))]);
  if (response && response.status < 500) return response;
  if (PAPERS.includes(name)) return new Response(kept.body, kept);
  const page = (await kept.text()).replace('id="kept" hidden', 'id="kept"');
  return new Response(page, { headers: { "Content-Type": "text/html; charset=utf-8" } });
}
