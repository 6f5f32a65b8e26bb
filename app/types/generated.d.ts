// The modules that wasm-bindgen writes into dist/.

declare module "*/diagrammar-app.js" {
  export default function init(): Promise<unknown>;
  export function answer(request: Uint8Array): Uint8Array<ArrayBuffer>;
}

declare module "*/diagrammar-worker.js" {
  export default function init(): Promise<unknown>;
  export function answer(request: Uint8Array): Uint8Array<ArrayBuffer>;
}
