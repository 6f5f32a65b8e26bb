// A static host on loopback. It serves under a sub-path, as many real ones do.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const BASE = "/some/where/";
const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

export interface Site {
  url: string;
  /** The files that were asked for, in order. */
  requests: string[];
  /** Contents to serve in place of a file's own. */
  replaced: Map<string, string>;
  close(): Promise<void>;
}

export async function serve(folder = join(ROOT, "dist")): Promise<Site> {
  const requests: string[] = [];
  const replaced = new Map<string, string>();
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? "", "http://localhost").pathname;
    if (!path.startsWith(BASE)) return void response.writeHead(path === "/favicon.ico" ? 204 : 404).end();
    const file = path.slice(BASE.length) || "index.html";
    requests.push(file);
    readFile(join(folder, file)).then(
      (body) => response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "text/plain" }).end(replaced.get(file) ?? body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () =>
    new Promise<void>((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE}`, requests, replaced, close };
}
