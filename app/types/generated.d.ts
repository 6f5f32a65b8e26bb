// The modules that wasm-bindgen writes into dist/.

declare module "*/diagrammar-app.js" {
  export default function init(): Promise<unknown>;
}

declare module "*/diagrammar-worker.js" {
  export default function init(): Promise<unknown>;
  export function open(...values: unknown[]): unknown;
  export function write(...values: unknown[]): unknown;
  export function tidy(...values: unknown[]): unknown;
}
