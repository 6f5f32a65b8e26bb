// A static host on loopback. It serves under a sub-path, as many real ones do.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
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
  /** The paths that were asked for outside its own. */
  strays: string[];
  /** Contents to serve in place of a file's own. */
  replaced: Map<string, string>;
  close(): Promise<void>;
}

export async function serve(folder = join(ROOT, "dist"), base = "/some/where/", { gzipped = false } = {}): Promise<Site> {
  // Each file is compressed once, as by a host that keeps them so.
  const compressed = new Map<string, Buffer>();
  const requests: string[] = [];
  const strays: string[] = [];
  const replaced = new Map<string, string>();
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? "", "http://localhost").pathname;
    if (path === "/favicon.ico") return void response.writeHead(204).end();
    if (!path.startsWith(base)) {
      strays.push(path);
      return void response.writeHead(404).end();
    }
    const file = path.slice(base.length) || "index.html";
    requests.push(file);
    readFile(join(folder, file)).then(
      (body) => {
        response.setHeader("content-type", TYPES[extname(file)] ?? "text/plain");
        if (!gzipped || replaced.has(file)) return response.end(replaced.get(file) ?? body);
        if (!compressed.has(file)) compressed.set(file, gzipSync(body));
        return response.setHeader("content-encoding", "gzip").end(compressed.get(file));
      },
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () =>
    new Promise<void>((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`, requests, strays, replaced, close };
}

/** Holds the files of a first load to their limit, and prints what they come to. */
export function expectLightFirstLoad(files: Buffer[]): void {
  const bytes = files.reduce((sum, file) => sum + gzipSync(file).length, 0);
  console.log(`The first load is ${bytes} bytes gzipped.`);
  expect(bytes).toBeLessThanOrEqual(1_200_000);
}
